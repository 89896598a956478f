(** Finite, counted and infinite sequences of steps, and what determinism says about them. *)

From Coq Require Import Arith Lia.

Section Sequences.
  Context {state : Type} (step : state -> state -> Prop).

  (** ** Definitions *)

  Inductive star : state -> state -> Prop :=
  | star_refl a : star a a
  | star_step a b c : step a b -> star b c -> star a c.

  Inductive plus : state -> state -> Prop :=
  | plus_step a b c : step a b -> star b c -> plus a c.

  Inductive steps : nat -> state -> state -> Prop :=
  | steps_refl a : steps 0 a a
  | steps_step n a b c : step a b -> steps n b c -> steps (S n) a c.

  CoInductive diverges : state -> Prop :=
  | diverges_step a b : step a b -> diverges b -> diverges a.

  (** Every sequence from the state is finite. *)
  Inductive terminates : state -> Prop :=
  | terminates_intro a : (forall b, step a b -> terminates b) -> terminates a.

  Definition reducible a := exists b, step a b.
  Definition irreducible a := forall b, ~ step a b.
  Definition normal_form a b := star a b /\ irreducible b.
  Definition deterministic := forall a b c, step a b -> step a c -> b = c.

  (** ** Finite sequences *)

  Lemma star_one a b : step a b -> star a b.
  Proof. eauto using star. Qed.

  Lemma star_trans a b c : star a b -> star b c -> star a c.
  Proof. induction 1; eauto using star. Qed.

  Lemma star_snoc a b c : star a b -> step b c -> star a c.
  Proof. eauto using star_trans, star_one. Qed.

  Lemma star_invariant (holds : state -> Prop) :
    (forall a b, holds a -> step a b -> holds b) -> forall a b, star a b -> holds a -> holds b.
  Proof. induction 2; eauto. Qed.

  Lemma star_irreducible a b : irreducible a -> star a b -> a = b.
  Proof.
    intros Hend Hstar. destruct Hstar as [a | a b c Hstep _]; [easy | destruct (Hend _ Hstep)].
  Qed.

  Lemma plus_one a b : step a b -> plus a b.
  Proof. eauto using plus, star. Qed.

  Lemma plus_star a b : plus a b -> star a b.
  Proof. destruct 1; eauto using star. Qed.

  Lemma plus_star_trans a b c : plus a b -> star b c -> plus a c.
  Proof. destruct 1; eauto using plus, star_trans. Qed.

  Lemma star_plus_trans a b c : star a b -> plus b c -> plus a c.
  Proof. induction 1; eauto using plus, plus_star. Qed.

  Lemma plus_trans a b c : plus a b -> plus b c -> plus a c.
  Proof. eauto using plus_star_trans, plus_star. Qed.

  Lemma steps_star n a b : steps n a b -> star a b.
  Proof. induction 1; eauto using star. Qed.

  Lemma star_steps a b : star a b -> exists n, steps n a b.
  Proof. induction 1 as [| a b c Hstep _ [n Hsteps]]; eauto using steps. Qed.

  Lemma steps_trans m n a b c : steps m a b -> steps n b c -> steps (m + n) a c.
  Proof. induction 1; simpl; eauto using steps. Qed.

  Lemma steps_split m n a c : steps (m + n) a c -> exists b, steps m a b /\ steps n b c.
  Proof.
    revert a. induction m as [| m IH]; intros a Hsteps.
    - eauto using steps.
    - inversion Hsteps as [| ? ? a' ? Hstep Hrest]; subst.
      destruct (IH _ Hrest) as (b & Hfirst & Hlast). eauto using steps.
  Qed.

  (** ** Infinite sequences *)

  Lemma star_diverges a b : star a b -> diverges b -> diverges a.
  Proof. induction 1; eauto using diverges. Qed.

  (** Coinduction with no guardedness condition to meet. *)
  Lemma diverges_invariant (holds : state -> Prop) :
    (forall a, holds a -> exists b, plus a b /\ holds b) -> forall a, holds a -> diverges a.
  Proof.
    intros Hprogress.
    assert (Hreaching : forall a b, star a b -> holds b -> diverges a).
    { cofix CIH. intros a b Hstar Hb. destruct Hstar as [b | a a' b Hstep Hstar].
      - destruct (Hprogress b Hb) as (c & Hplus & Hc). destruct Hplus as [b b' c Hstep Hstar].
        exact (diverges_step _ _ Hstep (CIH _ _ Hstar Hc)).
      - exact (diverges_step _ _ Hstep (CIH _ _ Hstar Hb)). }
    eauto using star_refl.
  Qed.

  Lemma diverges_steps n a : diverges a -> exists b, steps n a b /\ diverges b.
  Proof.
    revert a. induction n as [| n IH]; intros a Hdiverges.
    - eauto using steps.
    - destruct Hdiverges as [a b Hstep Hrest].
      destruct (IH _ Hrest) as (c & Hsteps & Hc). eauto using steps.
  Qed.

  Lemma terminates_not_diverges a : terminates a -> ~ diverges a.
  Proof.
    induction 1 as [a _ IH]. intros Hdiverges.
    destruct Hdiverges as [a b Hstep Hrest]. exact (IH _ Hstep Hrest).
  Qed.

  Lemma terminates_by_measure (measure : state -> nat) :
    (forall a b, step a b -> measure b < measure a) -> forall a, terminates a.
  Proof.
    intros Hless a. induction a as [a IH] using (induction_ltof1 _ measure).
    constructor. intros b Hstep. exact (IH _ (Hless _ _ Hstep)).
  Qed.

  (** ** Determinism *)

  Hypothesis step_deterministic : deterministic.

  Lemma star_linear a b c : star a b -> star a c -> star b c \/ star c b.
  Proof.
    induction 1 as [| a a' b Hstep Hstar IH]; intros Hother; auto.
    destruct Hother as [a | a a'' c Hstep' Hother].
    - eauto using star.
    - rewrite (step_deterministic _ _ _ Hstep' Hstep) in Hother. auto.
  Qed.

  Lemma normal_form_after a b c : star a b -> normal_form a c -> normal_form b c.
  Proof.
    intros Hb [Hc Hend]. split; [| exact Hend].
    destruct (star_linear _ _ _ Hb Hc) as [Hstar | Hstar]; [exact Hstar |].
    rewrite (star_irreducible _ _ Hend Hstar). apply star_refl.
  Qed.

  Lemma normal_form_unique a b c : normal_form a b -> normal_form a c -> b = c.
  Proof.
    intros [Hb Hend] Hc. apply (star_irreducible _ _ Hend), (normal_form_after _ _ _ Hb Hc).
  Qed.

  Lemma normal_form_terminates a b : normal_form a b -> terminates a.
  Proof.
    intros [Hstar Hend]. induction Hstar as [a | a b c Hstep _ IH]; constructor; intros b' Hstep'.
    - destruct (Hend _ Hstep').
    - rewrite (step_deterministic _ _ _ Hstep' Hstep). auto.
  Qed.

  Lemma normal_form_not_diverges a b : normal_form a b -> ~ diverges a.
  Proof. eauto using terminates_not_diverges, normal_form_terminates. Qed.

  Lemma diverges_after a b : star a b -> diverges a -> diverges b.
  Proof.
    apply star_invariant. intros c d Hdiverges Hstep. destruct Hdiverges as [c d' Hstep' Hrest].
    now rewrite (step_deterministic _ _ _ Hstep Hstep').
  Qed.

  (** A run that ends is at least as long as any other from the same state. *)
  Lemma steps_after m n a b c :
    steps m a b -> steps n a c -> irreducible c -> m <= n /\ steps (n - m) b c.
  Proof.
    intros Hfirst. revert n. induction Hfirst as [a | m a a' b Hstep _ IH]; intros n Hwhole Hend.
    - rewrite Nat.sub_0_r. split; [lia | exact Hwhole].
    - destruct Hwhole as [a | n a a'' c Hstep' Hwhole]; [destruct (Hend _ Hstep) |].
      rewrite (step_deterministic _ _ _ Hstep' Hstep) in Hwhole.
      destruct (IH _ Hwhole Hend) as [Hless Hrest]. split; [lia | exact Hrest].
  Qed.

  Lemma unbounded_diverges a : (forall n, exists b, steps n a b) -> diverges a.
  Proof.
    revert a. apply diverges_invariant. intros a Hunbounded.
    destruct (Hunbounded 1) as [c Hone]. inversion Hone as [| ? ? b ? Hstep _]; subst.
    exists b. split; [now apply plus_one |]. intros n.
    destruct (Hunbounded (S n)) as [d Hsteps]. inversion Hsteps as [| ? ? b' ? Hstep' Hrest]; subst.
    rewrite (step_deterministic _ _ _ Hstep Hstep'). eauto.
  Qed.
End Sequences.

(** A map that preserves steps, such as plugging into a context, preserves sequences. *)
Section Image.
  Context {A B : Type} (stepA : A -> A -> Prop) (stepB : B -> B -> Prop) (f : A -> B).
  Hypothesis f_preserves : forall a b, stepA a b -> stepB (f a) (f b).

  Lemma star_image a b : star stepA a b -> star stepB (f a) (f b).
  Proof. induction 1; eauto using star_refl, star_step. Qed.

  Lemma steps_image n a b : steps stepA n a b -> steps stepB n (f a) (f b).
  Proof. induction 1; eauto using steps_refl, steps_step. Qed.

  Lemma diverges_image a : diverges stepA a -> diverges stepB (f a).
  Proof.
    revert a. cofix CIH. intros a Hdiverges. destruct Hdiverges as [a b Hstep Hrest].
    exact (diverges_step _ _ _ (f_preserves _ _ Hstep) (CIH _ Hrest)).
  Qed.
End Image.
