(** Type safety: unless its premises go on for ever, a well-typed term has a value of its type or
    divides by zero. In particular no location outlives its block. *)

From Coq Require Import Lia List ZArith.
From Lamella Require Import Library.Sequences Library.Operators.
From Lamella Require Import Algol.Syntax Algol.BigStep Algol.BigStepProof Algol.Typing.
Import ListNotations.

Inductive typed_environment (n : nat) : list closure -> list type -> Prop :=
| typed_nil : typed_environment n [] []
| typed_cons t e π θ rest π' :
    typed n π t θ -> typed_environment n e π -> typed_environment n rest π' ->
    typed_environment n (Close t e :: rest) (θ :: π').

Definition typed_goal (g : goal) θ :=
  let '(Goal e σ t) := g in exists π, typed_environment (size σ) e π /\ typed (size σ) π t θ.

Definition typed_value σ v θ :=
  match θ with
  | Int => exists k, v = VInteger k
  | Cell => exists l, v = VLocation l
  | Comm => exists σ', v = VStore σ'
  | Arrow θ1 θ2 => exists t e π,
      v = VFunction t e /\ typed_environment (size σ) e π /\ typed (size σ) (θ1 :: π) t θ2
  | Product θ0 θ1 => exists t0 t1 e,
      v = VPair t0 t1 e /\ typed_goal (Goal e σ t0) θ0 /\ typed_goal (Goal e σ t1) θ1
  end.

Lemma typed_grows n π t θ : typed n π t θ -> typed (S n) π t θ.
Proof. induction 1; eauto using typed. Qed.

Lemma environment_grows n e π : typed_environment n e π -> typed_environment (S n) e π.
Proof. induction 1; eauto using typed_environment, typed_grows. Qed.

Lemma environment_entry σ e π : typed_environment (size σ) e π -> forall n θ,
  nth_error π n = Some θ ->
  exists t' e', nth_error e n = Some (Close t' e') /\ typed_goal (Goal e' σ t') θ.
Proof.
  induction 1; intros [| n] θ' Hentry; simpl in *; try discriminate; [| auto].
  injection Hentry as <-. eauto 6.
Qed.

Definition is_safe (g : goal) θ :=
  let '(Goal e σ t) := g in (exists v, eval e σ t v /\ typed_value σ v θ) \/ exists σ', fails g σ'.

Lemma failure_spreads g g' σ : needs g g' -> fails g' σ -> fails g σ.
Proof. intros Hneeds [e o t1 t2 k1 k2 Hstar]. eauto using fails_Bop, star_step. Qed.

Theorem safety g : terminates needs g -> forall θ, typed_goal g θ -> is_safe g θ.
Proof.
  induction 1 as [[e σ t] _ IH]. intros θ (π & He & Ht).
  (* A premise may be taken to have a value, since the goal fails if the premise does. *)
  assert (Hpremise : forall e' σ' t' θ',
    needs (Goal e σ t) (Goal e' σ' t') -> typed_goal (Goal e' σ' t') θ' ->
    (forall v, eval e' σ' t' v -> typed_value σ' v θ' -> is_safe (Goal e σ t) θ) ->
    is_safe (Goal e σ t) θ).
  { intros e' σ' t' θ' Hneeds Htyped Hrest.
    destruct (IH _ Hneeds _ Htyped) as [(v & Heval & Hv) | [σ'' Hfails]]; [eauto |].
    right. eauto using failure_spreads. }
  assert (Hpart : forall t' θ', typed (size σ) π t' θ' -> needs (Goal e σ t) (Goal e σ t') ->
    (forall v, eval e σ t' v -> typed_value σ v θ' -> is_safe (Goal e σ t) θ) ->
    is_safe (Goal e σ t) θ).
  { intros t' θ' Ht' Hneeds. apply (Hpremise _ _ _ _ Hneeds). now exists π. }
  assert (Hlast : forall e' t', needs (Goal e σ t) (Goal e' σ t') -> typed_goal (Goal e' σ t') θ ->
    (forall v, eval e' σ t' v -> eval e σ t v) -> is_safe (Goal e σ t) θ).
  { intros e' t' Hneeds Ht' Hrule. apply (Hpremise _ _ _ _ Hneeds Ht'). left. eauto. }
  clear IH.
  destruct Ht as
    [ t θ θ' Ht | t1 t2 θ θ' H1 H2 | n θ Hentry | k | o t1 t2 H1 H2 | l Hsafe | t Ht | t Ht
    | t1 t2 H1 H2 | t1 t2 H1 H2 | | t Ht | t θ Ht | t0 t1 θ0 θ1 H0 H1 | t θ0 θ1 Ht | t θ0 θ1 Ht
    | t t' θ Htest Hpair ].
  - (* Abs *) left. simpl. eauto 8 using eval.
  - (* App *)
    apply (Hpart _ _ H1); [constructor |]. intros ? Hfunction (t & e' & π' & -> & He' & Ht).
    apply (Hlast (Close t2 e :: e') t); simpl; eauto using needs, eval, typed_environment.
  - (* Var *)
    destruct (environment_entry _ _ _ He _ _ Hentry) as (t' & e' & Hclosure & Ht').
    apply (Hlast e' t'); eauto using needs, eval.
  - (* Const *) left. simpl. eauto using eval.
  - (* Bop *)
    apply (Hpart _ _ H1); [constructor |]. intros ? Hleft [k1 ->].
    apply (Hpart _ _ H2); [eauto using needs |]. intros ? Hright [k2 ->].
    destruct (binary o k1 k2) as [k |] eqn:Hresult.
    + left. simpl. eauto using eval.
    + right. eauto using fails_Bop, star_refl.
  - (* Loc *) left. simpl. eauto using eval.
  - (* Deref *)
    apply (Hpart _ _ Ht); [constructor |]. intros ? Hlocation [l ->].
    destruct (fetch σ l) as [k |] eqn:Hcell; [left; simpl; eauto using eval |].
    apply eval_respects_store, nth_error_Some in Hlocation. contradiction.
  - (* Newvar *)
    eapply (Hpremise _ _ _ Comm); [constructor | |].
    + exists (Cell :: π). rewrite size_extend. apply environment_grows in He.
      split; [| now apply typed_grows]. apply (typed_cons _ _ _ π); auto using typed_Location.
    + intros ? Hbody [σ' ->]. destruct (nonempty_extends σ') as (σ'' & k & ->).
      * now rewrite (eval_respects_store _ _ _ _ Hbody), size_extend.
      * left. simpl. eauto using eval.
  - (* Comp *)
    apply (Hpart _ _ H1); [constructor |]. intros ? Hfirst [σ' ->].
    apply (Hpremise e σ' t2 Comm); [now constructor | |].
    + exists π. now rewrite (eval_respects_store _ _ _ _ Hfirst).
    + intros ? Hsecond [σ'' ->]. left. simpl. eauto using eval.
  - (* Assign *)
    apply (Hpart _ _ H1); [constructor |]. intros ? Hleft [l ->].
    apply (Hpart _ _ H2); [eauto using needs |]. intros ? Hright [k ->].
    left. simpl. eauto using eval.
  - (* Skip *) left. simpl. eauto using eval.
  - (* Print *)
    apply (Hpart _ _ Ht); [constructor |]. intros ? Hvalue [k ->]. left. simpl. eauto using eval.
  - (* Rec *)
    apply (Hpart _ _ Ht); [constructor |]. intros ? Hfunction (body & e' & π' & -> & He' & Hbody).
    apply (Hlast (Close (TRec t) e :: e') body); simpl;
      eauto 6 using needs, eval, typed_environment, typed_Rec.
  - (* Pair *) left. simpl. eauto 12 using eval.
  - (* Fst *)
    apply (Hpart _ _ Ht); [constructor |]. intros ? Hpair (t0 & t1 & e' & -> & H0 & H1).
    apply (Hlast e' t0); eauto using needs, eval.
  - (* Snd *)
    apply (Hpart _ _ Ht); [constructor |]. intros ? Hpair (t0 & t1 & e' & -> & H0 & H1).
    apply (Hlast e' t1); eauto using needs, eval.
  - (* Ifz *)
    apply (Hpart _ _ Hpair); [constructor |]. intros ? Hbranches (t0 & t1 & e' & -> & H0 & H1).
    apply (Hpart _ _ Htest); [eauto using needs |]. intros ? Hvalue [k ->].
    apply (Hlast e' (if (k =? 0)%Z then t0 else t1)); eauto using needs, eval.
    now destruct (k =? 0)%Z.
Qed.
