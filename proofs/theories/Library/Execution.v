(** Machines whose steps carry the name of their rule, and running them with fuel.

    A machine is a relation [state -> rule -> state -> Prop]. Its step function gives the rule and
    the next state, or [None] in a state that is final or stuck. *)

From Coq Require Import List.
From Lamella Require Import Library.Sequences.
Import ListNotations.

Section Execution.
  Context {state rule : Type} (step : state -> rule -> state -> Prop).
  Variable next : state -> option (rule * state).

  (** A step by any rule. *)
  Definition unlabelled a b := exists r, step a r b.

  Definition computes := forall a r b, step a r b <-> next a = Some (r, b).

  (** The state in which the machine halts, if it does within [fuel] steps. *)
  Fixpoint run (fuel : nat) (a : state) : option state :=
    match next a, fuel with
    | None, _ => Some a
    | Some _, 0 => None
    | Some (_, b), S fuel => run fuel b
    end.

  (** The first [fuel] rules of a run. *)
  Fixpoint trace (fuel : nat) (a : state) : list rule :=
    match fuel, next a with
    | S fuel, Some (r, b) => r :: trace fuel b
    | _, _ => []
    end.

  Hypothesis next_computes : computes.

  Lemma computes_step a r b : next a = Some (r, b) -> unlabelled a b.
  Proof. exists r. now apply next_computes. Qed.

  Lemma computes_deterministic : deterministic unlabelled.
  Proof.
    intros a b c [r Hb] [r' Hc]. apply next_computes in Hb, Hc. congruence.
  Qed.

  Lemma computes_irreducible a : next a = None <-> irreducible unlabelled a.
  Proof.
    split.
    - intros Hnone b [r Hstep]. apply next_computes in Hstep. congruence.
    - intros Hend. destruct (next a) as [[r b] |] eqn:Hnext; [| reflexivity].
      destruct (Hend _ (computes_step _ _ _ Hnext)).
  Qed.

  Theorem run_sound fuel a b : run fuel a = Some b -> normal_form unlabelled a b.
  Proof.
    revert a. induction fuel as [| fuel IH]; intros a; simpl;
      destruct (next a) as [[r a'] |] eqn:Hnext; intros Hrun; try discriminate.
    2: { destruct (IH _ Hrun) as [Hstar Hend]. split; eauto using star_step, computes_step. }
    all: injection Hrun as <-; split; [apply star_refl | now apply computes_irreducible].
  Qed.

  Theorem run_complete a b : normal_form unlabelled a b -> exists fuel, run fuel a = Some b.
  Proof.
    intros [Hstar Hend]. induction Hstar as [a | a a' b [r Hstep] _ IH].
    - exists 0. apply computes_irreducible in Hend. simpl. now rewrite Hend.
    - destruct (IH Hend) as [fuel Hrun]. exists (S fuel).
      apply next_computes in Hstep. simpl. now rewrite Hstep.
  Qed.

  Lemma terminates_normal_form a : terminates unlabelled a -> exists b, normal_form unlabelled a b.
  Proof.
    induction 1 as [a _ IH]. destruct (next a) as [[r a'] |] eqn:Hnext.
    - apply computes_step in Hnext. destruct (IH _ Hnext) as (b & Hstar & Hend).
      exists b. split; eauto using star_step.
    - exists a. split; [apply star_refl | now apply computes_irreducible].
  Qed.

  (** A run that never halts is infinite; the step function spares us the excluded middle. *)
  Lemma no_normal_form_diverges a :
    (forall b, ~ normal_form unlabelled a b) -> diverges unlabelled a.
  Proof.
    revert a. apply diverges_invariant. intros a Hnever. destruct (next a) as [[r a'] |] eqn:Hnext.
    - apply computes_step in Hnext. exists a'. split; [now apply plus_one |].
      intros b [Hstar Hend]. apply (Hnever b). split; eauto using star_step.
    - destruct (Hnever a). split; [apply star_refl | now apply computes_irreducible].
  Qed.
End Execution.

Arguments computes_step {state rule step next}.
Arguments computes_deterministic {state rule step next}.
Arguments computes_irreducible {state rule step next}.
Arguments run_sound {state rule step next}.
Arguments run_complete {state rule step next}.
Arguments terminates_normal_form {state rule step next}.
Arguments no_normal_form_diverges {state rule step next}.
