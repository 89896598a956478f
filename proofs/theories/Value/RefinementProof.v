(** What every refinement gives (Facts 4.3 and 4.4), and composition (Fact 4.6). *)

From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Value.Refinement.

Lemma moves_by_moves {A rule} (M : machine A rule) l a a' : moves_by M l a a' -> moves M a a'.
Proof. intros (r & Hstep & _). now exists r. Qed.

Lemma moves_labelled {A rule} (M : machine A rule) a a' :
  moves M a a' -> moves_by M τ a a' \/ moves_by M β a a'.
Proof. intros [r Hstep]. destruct (label_of M r) eqn:Hlabel; [left | right]; now exists r. Qed.

Section Correctness.
  Context {A X rule} {M : machine A rule} {reduces : X -> X -> Prop} {related : A -> X -> Prop}.
  Hypothesis refines : refinement M reduces related.

  Let Hprogress := refinement_progress _ _ _ refines.
  Let Htau := refinement_tau _ _ _ refines.
  Let Hbeta := refinement_beta _ _ _ refines.
  Let Hfinite := refinement_tau_terminates _ _ _ refines.

  (** ** From the machine up *)

  Theorem bottom_up : simulation (moves M) reduces related.
  Proof.
    split.
    - intros a a' x Hrelated [Hstep | Hstep]%moves_labelled.
      + eauto using star_refl.
      + destruct (Hbeta _ _ _ Hrelated Hstep) as (x' & Hrelated' & Hreduces). eauto using star_one.
    - intros a x Hrelated Hdiverges.
      apply (diverges_invariant _ (fun x => exists a, related a x /\ diverges (moves M) a)); eauto.
      clear a x Hrelated Hdiverges. intros x (a & Hrelated & Hdiverges).
      induction (Hfinite _ _ Hrelated) as [a _ IH].
      destruct Hdiverges as [a a' [Hstep | Hstep]%moves_labelled Hrest].
      + eauto.
      + destruct (Hbeta _ _ _ Hrelated Hstep) as (x' & Hrelated' & Hreduces).
        eauto 6 using plus_one.
  Qed.

  (** Fact 4.3 (1) *)
  Corollary halts_upward a a' x : related a x -> normal_form (moves M) a a' ->
    exists x', normal_form reduces x x' /\ related a' x'.
  Proof. exact (simulation_normal_form bottom_up Hprogress a a' x). Qed.

  (** Fact 4.3 (3) *)
  Theorem terminates_downward a x : related a x -> terminates reduces x -> terminates (moves M) a.
  Proof.
    intros Hrelated Hterminates. revert a Hrelated.
    induction Hterminates as [x _ IHreduces]. intros a Hrelated.
    induction (Hfinite _ _ Hrelated) as [a _ IHtau].
    constructor. intros a' [Hstep | Hstep]%moves_labelled.
    - eauto.
    - destruct (Hbeta _ _ _ Hrelated Hstep) as (x' & Hrelated' & Hreduces). eauto.
  Qed.

  (** ** From the reduction system down *)

  Hypothesis reduces_deterministic : deterministic reduces.

  (** Fact 4.4 (1) *)
  Theorem step_downward a x x' : related a x -> reduces x x' ->
    exists a'' a', star (moves_by M τ) a a'' /\ moves_by M β a'' a' /\ related a' x'.
  Proof.
    intros Hrelated Hreduces. induction (Hfinite _ _ Hrelated) as [a _ IH].
    destruct (Hprogress _ _ Hrelated) as [a' [Hstep | Hstep]%moves_labelled]; [now exists x' | |].
    - destruct (IH _ Hstep (Htau _ _ _ Hrelated Hstep)) as (b & b' & Hsilent & Hlast).
      eauto using star_step.
    - destruct (Hbeta _ _ _ Hrelated Hstep) as (x'' & Hrelated' & Hreduces').
      rewrite (reduces_deterministic _ _ _ Hreduces Hreduces'). eauto 6 using star_refl.
  Qed.

  Corollary top_down : simulation reduces (moves M) (fun x a => related a x).
  Proof.
    apply plus_simulation. intros x x' a Hrelated Hreduces.
    destruct (step_downward _ _ _ Hrelated Hreduces) as (b & a' & Hsilent & Hstep & Hrelated').
    exists a'. split; [| exact Hrelated'].
    apply (star_image _ _ (fun a => a) (moves_by_moves M τ)) in Hsilent.
    eauto using star_plus_trans, plus_one, moves_by_moves.
  Qed.

  Corollary diverges_iff a x : related a x -> diverges reduces x <-> diverges (moves M) a.
  Proof.
    intros Hrelated. split.
    - exact (simulation_diverges top_down x a Hrelated).
    - exact (simulation_diverges bottom_up a x Hrelated).
  Qed.

  Context {next : A -> option (rule * A)} (next_computes : computes (transition M) next).

  (** Facts 4.3 (4) and 4.4 (2) *)
  Corollary halts_downward a x x' : related a x -> normal_form reduces x x' ->
    exists a', normal_form (moves M) a a' /\ related a' x'.
  Proof.
    intros Hrelated Hnormal.
    destruct (terminates_normal_form next_computes a) as [a' Hhalts].
    { eapply terminates_downward; eauto using normal_form_terminates. }
    destruct (halts_upward _ _ _ Hrelated Hhalts) as (x'' & Hnormal' & Hrelated').
    rewrite (normal_form_unique _ reduces_deterministic _ _ _ Hnormal Hnormal'). eauto.
  Qed.

  (** With Fact 4.3 (2) *)
  Corollary halts_iff a x x' : functional related -> related a x ->
    normal_form reduces x x' <-> exists a', normal_form (moves M) a a' /\ related a' x'.
  Proof.
    intros Hfunctional Hrelated. split; [now apply halts_downward |].
    intros (a' & Hhalts & Hrelated').
    destruct (halts_upward _ _ _ Hrelated Hhalts) as (x'' & Hnormal & Hrelated'').
    now rewrite (Hfunctional _ _ _ Hrelated' Hrelated'').
  Qed.
End Correctness.

(** Fact 4.6 *)
Theorem refinement_compose {A B X ruleA ruleB} {M : machine A ruleA} {N : machine B ruleB}
    {reduces : X -> X -> Prop} {lower upper} :
  strict_refinement M N lower -> refinement N reduces upper ->
  refinement M reduces (compose lower upper).
Proof.
  intros [Hlower_progress Hmatch] [Hupper_progress Htau Hbeta Hfinite]. split.
  - exact (progress_compose Hlower_progress Hupper_progress).
  - intros a a' x (b & Hab & Hbx) Hstep.
    destruct (Hmatch _ _ _ _ Hab Hstep) as (b' & Hab' & Hstep'). exists b'. eauto.
  - intros a a' x (b & Hab & Hbx) Hstep.
    destruct (Hmatch _ _ _ _ Hab Hstep) as (b' & Hab' & Hstep').
    destruct (Hbeta _ _ _ Hbx Hstep') as (x' & Hbx' & Hreduces).
    exists x'. split; [now exists b' | exact Hreduces].
  - intros a x (b & Hab & Hterminates%Hfinite). revert a Hab.
    induction Hterminates as [b _ IH]. intros a Hab. constructor. intros a' Hstep.
    destruct (Hmatch _ _ _ _ Hab Hstep) as (b' & Hab' & Hstep'). eauto.
Qed.

Lemma functional_compose {A B C} {lower : A -> B -> Prop} {upper : B -> C -> Prop} :
  functional lower -> functional upper -> functional (compose lower upper).
Proof.
  intros Hlower Hupper a c c' (b & Hab & Hbc) (b' & Hab' & Hbc').
  rewrite (Hlower _ _ _ Hab' Hab) in Hbc'. eauto.
Qed.
