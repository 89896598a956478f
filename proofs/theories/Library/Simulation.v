(** Simulations with stuttering, and what they carry from one system to the other.

    One system leads and the other follows. For a top-down simulation the semantics leads; for a
    bottom-up one, the machine. The follower may stand still, but not for ever. *)

From Coq Require Import Arith.
From Lamella Require Import Library.Sequences.

Definition compose {A B C} (first : A -> B -> Prop) (second : B -> C -> Prop) a c :=
  exists b, first a b /\ second b c.

Section Simulation.
  Context {A B : Type} (leader : A -> A -> Prop) (follower : B -> B -> Prop).
  Variable related : A -> B -> Prop.

  (** The follower matches each step, with any number of its own. *)
  Definition weak_simulation :=
    forall a a' b, related a b -> leader a a' -> exists b', star follower b b' /\ related a' b'.

  (** It also runs for ever if the leader does. *)
  Record simulation : Prop := {
    simulation_weak : weak_simulation;
    simulation_diverges a b : related a b -> diverges leader a -> diverges follower b;
  }.

  (** The follower is not left with a step to take when the leader has none. *)
  Definition progress := forall a b, related a b -> reducible follower b -> reducible leader a.

  (** ** What a simulation gives *)

  Lemma weak_simulation_star : weak_simulation -> forall a a' b,
    related a b -> star leader a a' -> exists b', star follower b b' /\ related a' b'.
  Proof.
    intros Hmatch a a' b Hrelated Hstar. revert b Hrelated.
    induction Hstar as [a | a a' a'' Hstep _ IH]; intros b Hrelated.
    - eauto using star_refl.
    - destruct (Hmatch _ _ _ Hrelated Hstep) as (b' & Hfirst & Hrelated').
      destruct (IH _ Hrelated') as (b'' & Hrest & Hrelated''). eauto using star_trans.
  Qed.

  Lemma simulation_star : simulation -> forall a a' b,
    related a b -> star leader a a' -> exists b', star follower b b' /\ related a' b'.
  Proof. intros Hsimulation. apply weak_simulation_star, Hsimulation. Qed.

  Lemma simulation_normal_form : simulation -> progress -> forall a a' b,
    related a b -> normal_form leader a a' -> exists b', normal_form follower b b' /\ related a' b'.
  Proof.
    intros Hsimulation Hprogress a a' b Hrelated [Hstar Hend].
    destruct (simulation_star Hsimulation _ _ _ Hrelated Hstar) as (b' & Hfollows & Hrelated').
    exists b'. repeat split; auto. intros b'' Hstep.
    destruct (Hprogress _ _ Hrelated') as [a'' Hleads]; [now exists b'' | exact (Hend _ Hleads)].
  Qed.

  (** ** How to prove one *)

  Section Stuttering.
    Variable measure : A -> nat.

    (** Wherever the follower stands still, the measure falls. *)
    Hypothesis matches : forall a a' b, related a b -> leader a a' ->
      (exists b', plus follower b b' /\ related a' b') \/ (measure a' < measure a /\ related a' b).

    Theorem stuttering_simulation : simulation.
    Proof.
      split.
      - intros a a' b Hrelated Hstep.
        destruct (matches _ _ _ Hrelated Hstep) as [(b' & Hplus & Hrelated') | [_ Hrelated']];
          eauto using plus_star, star_refl.
      - intros a b Hrelated Hdiverges.
        apply (diverges_invariant _ (fun b => exists a, related a b /\ diverges leader a)); eauto.
        clear a b Hrelated Hdiverges. intros b (a & Hrelated & Hdiverges).
        induction a as [a IH] using (induction_ltof1 _ measure).
        destruct Hdiverges as [a a' Hstep Hrest].
        destruct (matches _ _ _ Hrelated Hstep) as [(b' & Hplus & Hrelated') | [Hless Hrelated']];
          eauto.
    Qed.

    (** The converse direction for runs that end: the leader cannot outrun the follower. *)
    Theorem stuttering_terminates a b : related a b -> terminates follower b -> terminates leader a.
    Proof.
      intros Hrelated Hterminates.
      enough (Hlater : forall b', star follower b b' -> forall a, related a b' -> terminates leader a)
        by eauto using star_refl.
      clear a Hrelated. induction Hterminates as [b _ IH]. intros b' Hstar.
      destruct Hstar as [b | b b' b'' Hstep Hstar]; [| now apply (IH b')].
      intros a. induction a as [a IHmeasure] using (induction_ltof1 _ measure).
      intros Hrelated. constructor. intros a' Hstep.
      destruct (matches _ _ _ Hrelated Hstep) as [(b' & Hplus & Hrelated') | [Hless Hrelated']].
      - destruct Hplus as [b b' b'' Hfirst Hrest]. exact (IH _ Hfirst _ Hrest _ Hrelated').
      - exact (IHmeasure _ Hless Hrelated').
    Qed.
  End Stuttering.

  Corollary plus_simulation :
    (forall a a' b, related a b -> leader a a' -> exists b', plus follower b b' /\ related a' b') ->
    simulation.
  Proof. intros Hmatch. apply (stuttering_simulation (fun _ => 0)). eauto. Qed.

  Corollary lockstep_simulation :
    (forall a a' b, related a b -> leader a a' -> exists b', follower b b' /\ related a' b') ->
    simulation.
  Proof.
    intros Hmatch. apply plus_simulation. intros a a' b Hrelated Hstep.
    destruct (Hmatch _ _ _ Hrelated Hstep) as (b' & Hfollows & Hrelated'). eauto using plus_one.
  Qed.
End Simulation.

Arguments simulation_weak {A B leader follower related}.
Arguments simulation_diverges {A B leader follower related}.
Arguments simulation_star {A B leader follower related}.
Arguments simulation_normal_form {A B leader follower related}.

Section Composition.
  Context {A B C : Type} {stepA : A -> A -> Prop} {stepB : B -> B -> Prop} {stepC : C -> C -> Prop}.
  Context {first : A -> B -> Prop} {second : B -> C -> Prop}.

  Theorem simulation_compose :
    simulation stepA stepB first -> simulation stepB stepC second ->
    simulation stepA stepC (compose first second).
  Proof.
    intros Hfirst Hsecond. split.
    - intros a a' c (b & Hab & Hbc) Hstep.
      destruct (simulation_weak Hfirst _ _ _ Hab Hstep) as (b' & Hb & Hab').
      destruct (simulation_star Hsecond _ _ _ Hbc Hb) as (c' & Hc & Hbc').
      exists c'. split; [exact Hc | now exists b'].
    - intros a c (b & Hab & Hbc) Hdiverges.
      exact (simulation_diverges Hsecond _ _ Hbc (simulation_diverges Hfirst _ _ Hab Hdiverges)).
  Qed.

  Theorem progress_compose :
    progress stepA stepB first -> progress stepB stepC second ->
    progress stepA stepC (compose first second).
  Proof. intros Hfirst Hsecond a c (b & Hab & Hbc) Hreducible. eauto. Qed.
End Composition.
