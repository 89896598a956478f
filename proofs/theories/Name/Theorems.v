(** Call by name: the Krivine machine runs the calculus of closures, step for step.

    The numbers are those of Rodríguez, Fridlender and Pagano, "A Certified Extension of the
    Krivine Machine for a Call-by-Name Higher-Order Imperative Language". [reduces] is a step of
    the calculus and [moves] a transition of the machine, by any rule. *)

From Coq Require Import List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Name.Calculus Name.WeakHead Name.Krivine.
From Lamella Require Import Name.CalculusProof Name.KrivineProof.
Import ListNotations.

Theorem calculus_is_computed : computes Calculus.step Calculus.next.
Proof. exact CalculusProof.next_computes. Qed.

Theorem machine_is_computed : computes Krivine.step Krivine.next.
Proof. exact KrivineProof.next_computes. Qed.

(** Lemma 3. *)
Theorem determinism : deterministic reduces.
Proof. exact (computes_deterministic calculus_is_computed). Qed.

(** Lemma 9, which here also names the rule. *)
Theorem transitions_simulate w r w' :
  Krivine.step w r w' -> Calculus.step (decompile w) (reduction r) (decompile w').
Proof. apply transition_reduces. Qed.

(** Lemma 10. *)
Theorem machine_progresses w c' : reduces (decompile w) c' -> exists w', moves w w'.
Proof. intros Hreduces. apply reduction_moves. now exists c'. Qed.

(** Lemma 11. *)
Theorem progress_and_simulate w c' :
  reduces (decompile w) c' -> exists w', moves w w' /\ decompile w' = c'.
Proof. apply reduction_is_transition. Qed.

(** Lemma 12. *)
Theorem sequences_are_followed w c' :
  star reduces (decompile w) c' -> exists w', star moves w w' /\ decompile w' = c'.
Proof. exact (simulation_star machine_follows _ _ _ eq_refl). Qed.

(** Lemma 13. *)
Theorem normal_forms_are_reached w c' :
  normal_form reduces (decompile w) c' -> exists w', normal_form moves w w' /\ decompile w' = c'.
Proof. exact (simulation_normal_form machine_follows machine_stops _ _ _ eq_refl). Qed.

(** Lemma 14, and its converse. *)
Theorem correct_for_convergent_terms t c' :
  normal_form reduces (Close t []) c' <->
  exists w', normal_form moves (load (compile t)) w' /\ decompile w' = c'.
Proof.
  rewrite <- decompile_load. split; [apply normal_forms_are_reached |]. intros (w' & Hrun & <-).
  now destruct (simulation_normal_form calculus_follows calculus_stops _ _ _ eq_refl Hrun)
    as (c' & Hreduces & <-).
Qed.

(** Lemma 16, and its converse. *)
Theorem progress_for_ever w : diverges reduces (decompile w) <-> diverges moves w.
Proof. split; [now apply machine_follows | now apply calculus_follows]. Qed.

(** Lemma 17, and its converse. *)
Theorem correct_for_divergent_terms t :
  diverges reduces (Close t []) <-> diverges moves (load (compile t)).
Proof. rewrite <- decompile_load. apply progress_for_ever. Qed.

(** Beyond the paper: what the machine prints for a closed term is its weak head normal form,
    and it runs for ever only if weak head reduction does. *)
Theorem answer_is_weak_head_normal_form t w :
  closed t -> normal_form moves (load (compile t)) w -> weak_head_normal_form t (answer w).
Proof.
  intros Hclosed Hrun. rewrite answer_decompile.
  apply closed_normal_form, correct_for_convergent_terms; eauto.
Qed.

Theorem divergence_is_that_of_terms t :
  closed t -> diverges moves (load (compile t)) -> diverges head_step t.
Proof. intros Hclosed Hrun. now apply closed_diverges, correct_for_divergent_terms. Qed.

(** ** The hypotheses can be met *)

Definition self := Lambda (Apply (Index 0) (Index 0)).
Definition omega := Apply self self.

(** Example 26, with an argument that has no normal form. *)
Example partial_application :
  let t := Apply (Lambda (Lambda (Index 1))) omega in
  closed t /\ normal_form reduces (Close t []) (Close (Lambda (Index 1)) [Close omega []]).
Proof. split; [reflexivity | now apply (run_sound calculus_is_computed 2)]. Qed.

Example omega_diverges : closed omega /\ diverges reduces (Close omega []).
Proof.
  split; [reflexivity |]. apply (no_normal_form_diverges calculus_is_computed). intros c Hnormal.
  destruct (closed_normal_form omega c eq_refl Hnormal) as (Hstar & body & Hlambda).
  enough (Hsame : read_back c = omega) by now rewrite Hsame in Hlambda.
  refine (star_invariant _ (fun t => t = omega) _ _ _ Hstar eq_refl). intros t t' -> Hstep.
  inversion Hstep as [| ? ? ? Hleft]; [reflexivity | inversion Hleft].
Qed.
