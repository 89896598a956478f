(** The step function is the rules; and the runs that both logical relations need. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Execution Pcf.Source Pcf.Code Pcf.Krivine.
Import ListNotations.

Lemma arguments_complete αs s : arguments (length αs) (map Argument αs ++ s) = Some (αs, s).
Proof. induction αs as [| α αs IH]; simpl; [| rewrite IH]; reflexivity. Qed.

Lemma arguments_sound n : forall s αs rest,
  arguments n s = Some (αs, rest) -> n = length αs /\ s = map Argument αs ++ rest.
Proof.
  induction n as [| n IH]; simpl; intros s αs rest Hsplit.
  - now injection Hsplit as <- <-.
  - destruct s as [| [α | |] s]; try discriminate.
    destruct (arguments n s) as [[αs' rest'] |] eqn:Htail; [| discriminate].
    injection Hsplit as <- <-. now destruct (IH _ _ _ Htail) as [-> ->].
Qed.

Lemma next_computes : computes step next.
Proof.
  intros w r w'. split.
  - destruct 1 as [| | n η α s Hentry | | | | | | | m η op ms result s Hresult |]; simpl;
      rewrite ?Hentry, ?Hresult, ?arguments_complete; reflexivity.
  - destruct w as [[c η] s].
    destruct c as [c | c c' | n | c | c0 c1 | | | op [| n] | m]; simpl; intros Hnext.
    3: { destruct (nth_error η n) eqn:Hentry; [| discriminate].
         injection Hnext as <- <-. now constructor. }
    all: destruct s as [| [α | op' ms [| α αs] | α0 α1] s]; try discriminate;
      try (injection Hnext as <- <-; constructor).
    + destruct (arguments n s) as [[αs rest] |] eqn:Hsplit; [| discriminate].
      injection Hnext as <- <-. destruct (arguments_sound _ _ _ _ Hsplit) as [-> ->]. constructor.
    + destruct (operate op' (ms ++ [m])) eqn:Hresult; [| discriminate].
      injection Hnext as <- <-. now constructor.
Qed.

Lemma transition_deterministic : deterministic transition.
Proof. exact (computes_deterministic next_computes). Qed.

Lemma final_answer m w : final m w <-> answer w = Some m.
Proof.
  split; [now destruct 1 |].
  destruct w as [[[] η] [| top s]]; try discriminate. intros [= ->]. constructor.
Qed.

Lemma final_irreducible m w : final m w -> irreducible transition w.
Proof. destruct 1. now apply (computes_irreducible next_computes). Qed.

Lemma zero_divisor_irreducible w : zero_divisor w -> irreducible transition w.
Proof.
  destruct 1 as [m η op ms s Hnone]. apply (computes_irreducible next_computes).
  simpl. now rewrite Hnone.
Qed.

Lemma total_operate op ms m : total op = true -> operate op (ms ++ [m]) <> None.
Proof.
  intros Htotal.
  assert (Haccumulate : forall rest a, accumulate op a rest <> None).
  { induction rest as [| b rest IH]; intros a; [discriminate |].
    destruct op; try discriminate; apply IH. }
  destruct ms; apply Haccumulate.
Qed.

(** The closures of some operands. *)
Definition suspend (ts : list term) (η : list closure) := map (fun t => Closure (compile t) η) ts.

Lemma pushes_run ts η : forall c s,
  star transition (Closure (fold_left (fun next t => Push (compile t) next) ts c) η, s)
    (Closure c η, map Argument (suspend ts η) ++ s).
Proof.
  induction ts as [| t ts IH]; intros c s; simpl.
  - apply star_refl.
  - eapply star_snoc; [apply IH |]. eexists. constructor.
Qed.

Lemma operate_runs op t ts η s :
  star transition (Closure (compile (Operate op (t :: ts))) η, s)
    (Closure (compile t) η, Pending op [] (suspend ts η) :: s).
Proof.
  eapply star_snoc; [apply (pushes_run (t :: ts)) |]. exists Rule.Frame. simpl.
  rewrite <- (map_length (fun t => Closure (compile t) η) ts). constructor.
Qed.
