(** The stack discipline of the store (Lemmas 39 and 40), and that the interpreter computes the
    big-step semantics. *)

From Coq Require Import Lia List ZArith.
From Lamella Require Import Library.Operators Algol.Syntax Algol.BigStep Algol.Interpreter.
Import ListNotations.

Lemma size_extend σ k : size (extend σ k) = S (size σ).
Proof. apply last_length. Qed.

Lemma size_update σ l k : size (update σ l k) = size σ.
Proof.
  unfold size. simpl. revert l.
  induction (cells σ) as [| cell rest IH]; intros [| l]; simpl; congruence.
Qed.

Lemma shrink_extend σ k : shrink (extend σ k) = Some σ.
Proof.
  destruct σ as [cells printed]. unfold shrink. simpl. rewrite removelast_last. now destruct cells.
Qed.

Lemma nonempty_extends σ : size σ <> 0 -> exists σ' k, σ = extend σ' k.
Proof.
  destruct σ as [cells printed]. destruct cells as [| k cells _] using rev_ind; [easy |].
  now exists (Store cells printed), k.
Qed.

Lemma shrink_inversion σ σ' : shrink σ = Some σ' -> exists k, σ = extend σ' k.
Proof.
  intros Hshrink. destruct (nonempty_extends σ) as (σ'' & k & ->).
  - unfold shrink, size in *. now destruct (cells σ).
  - rewrite shrink_extend in Hshrink. exists k. congruence.
Qed.

Lemma eval_respects_store e σ t v : eval e σ t v ->
  match v with
  | VStore σ' => size σ' = size σ
  | VLocation l => l < size σ
  | _ => True
  end.
Proof. induction 1; rewrite ?size_extend, ?size_update in *; auto; congruence. Qed.

(** ** The interpreter *)

Lemma premise_inversion first rest v : snd (premise first rest) = Some v ->
  exists rules v', snd first = Some v' /\ snd (rest rules v') = Some v.
Proof. destruct first as [rules [v' |]]; simpl; [eauto | discriminate]. Qed.

Theorem derive_sound fuel :
  forall e σ t rules v, snd (derive fuel e σ t rules) = Some v -> eval e σ t v.
Proof.
  induction fuel as [| fuel IH]; intros e σ t rules v Hderive; [discriminate |].
  destruct t as [| | n | | o | l | | | | | | | | | | |]; cbn [derive] in Hderive.
  (* Each premise that the interpreter has derived holds, by induction. *)
  all: repeat (apply premise_inversion in Hderive as (? & [] & ?%IH & Hderive); try discriminate).
  all: cbn [snd] in Hderive; try (injection Hderive as <-); eauto using eval.
  (* That leaves the side conditions. *)
  - destruct (nth_error e n) as [[t' e'] |] eqn:Hentry; [eauto using eval | discriminate].
  - destruct (binary o _ _) eqn:Hresult; [| discriminate].
    injection Hderive as <-. eauto using eval.
  - destruct (Nat.ltb_spec l (size σ)); [| discriminate]. injection Hderive as <-. now constructor.
  - destruct (fetch σ _) eqn:Hcell; [| discriminate]. injection Hderive as <-. eauto using eval.
  - destruct (shrink _) eqn:Hshrink; [| discriminate]. injection Hderive as <-.
    apply shrink_inversion in Hshrink as [k ->]. eauto using eval.
Qed.

Lemma premise_derived first rest v' v :
  snd first = Some v' -> (forall rules, snd (rest rules v') = Some v) ->
  snd (premise first rest) = Some v.
Proof. destruct first as [rules result]. simpl. now intros ->. Qed.

(** With enough fuel, the interpreter gives [v]. *)
Definition derives fuel e σ t v :=
  forall more rules, fuel <= more -> snd (derive more e σ t rules) = Some v.

Lemma derives_step e σ t v fuel :
  (forall more rules, fuel <= more -> snd (derive (S more) e σ t rules) = Some v) ->
  exists fuel, derives fuel e σ t v.
Proof. intros Hstep. exists (S fuel). intros [| more] rules Hmore; [lia | apply Hstep; lia]. Qed.

(** Adds up the fuel of the premises, and then derives them one after another. *)
Ltac derive_premises total :=
  lazymatch goal with
  | IH : exists fuel, derives fuel _ _ _ _ |- _ =>
      let fuel := fresh "fuel" in destruct IH as [fuel IH]; derive_premises (fuel + total)
  | _ =>
      apply (derives_step _ _ _ _ total); intros more rules Hmore; cbn [derive];
      repeat match goal with
      | IH : derives _ _ _ _ _ |- _ =>
          first [apply IH; lia | eapply premise_derived; [apply IH; lia | intros ?; cbv beta iota]]
      end
  end.

Theorem derive_complete e σ t v : eval e σ t v -> exists fuel, derives fuel e σ t v.
Proof.
  induction 1 as [| e σ n t' e' v Hentry _ [fuel IH] | | | e σ o t1 t2 k1 k2 k _ ? _ ? Hresult
                 | e σ l Hsafe | e σ t l k _ ? Hcell | | | | | | | | | |].
  2: { apply (derives_step _ _ _ _ fuel). intros more rules. simpl. rewrite Hentry. apply IH. }
  all: derive_premises 0; try reflexivity.
  - now rewrite Hresult.
  - apply Nat.ltb_lt in Hsafe. now rewrite Hsafe.
  - now rewrite Hcell.
  - now rewrite shrink_extend.
Qed.

Lemma interpret_sound fuel t integers : interpret fuel t = Some integers -> prints t integers.
Proof.
  unfold interpret. destruct (snd _) as [[| | | | σ] |] eqn:Hderive; intros [= <-].
  exists σ. eauto using derive_sound.
Qed.
