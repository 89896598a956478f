(** Call by value: Kunze, Smolka and Forster, "Formal Small-step Verification of a Call-by-value
    Lambda Calculus Machine". Each theorem holds with tail calls and by the paper's exact rules. *)

From Coq Require Import List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Value.Refinement Value.Program Value.Heap Value.Calculus.
From Lamella Require Import Value.RefinementProof Value.NaiveStackProof Value.ClosureProof.
From Lamella Require Import Value.HeapProof.
Import ListNotations.

Theorem step_functions_compute_the_rules :
  computes Calculus.step Calculus.next /\ computes NaiveStack.step NaiveStack.next /\
  computes Closure.step Closure.next /\
  forall PA HA heap (C : memory PA HA heap), computes (Heap.step C) (Heap.next C).
Proof. auto using calculus_computes, naive_computes, closure_computes, @heap_computes. Qed.

(** Theorem 6.14 *)
Theorem naive_stack_refines_calculus :
  refinement NaiveStack.machine reduces NaiveStack.refines /\
  (forall a s, NaiveStack.refines a s <-> NaiveStack.decompile a = Some s) /\
  forall mode s, NaiveStack.refines (NaiveStack.load (γ mode s ret)) s.
Proof. auto using naive_refinement, refines_decompile, naive_load. Qed.

(** Theorem 8.6. The relation is a Boolean test and a function, so it is computable. *)
Theorem closure_refines_naive_stack :
  strict_refinement Closure.machine NaiveStack.machine Closure.refines /\
  functional Closure.refines /\
  forall P, below P 0 = true -> Closure.refines (Closure.load P) (NaiveStack.load P).
Proof. auto using closure_refinement, closure_functional, closure_load. Qed.

(** Theorem 8.7 *)
Theorem closure_refines_calculus :
  let denotes := compose Closure.refines NaiveStack.refines in
  refinement Closure.machine reduces denotes /\ functional denotes /\
  forall mode s, closed s -> denotes (Closure.load (γ mode s ret)) s.
Proof.
  exact (conj (refinement_compose closure_refinement naive_refinement)
    (conj (functional_compose closure_functional naive_functional) closure_load_denotes)).
Qed.

Section AnyCodeAndHeap.
  Context {PA HA heap : Type} (C : memory PA HA heap) (C_lawful : lawful C).

  (** Theorem 11.1 *)
  Theorem heap_refines_closure :
    strict_refinement (Heap.machine C) Closure.machine (Heap.refines C) /\
    functional (Heap.refines C) /\
    forall p a H P, program_at C p P -> environment_at C H a [] ->
      Heap.refines C ([(p, a)], [], H) (Closure.load P).
  Proof.
    split; [| split]; auto using heap_refinement, heap_functional.
    constructor; auto using at_close.
  Qed.

  Definition denotes := compose (Heap.refines C) (compose Closure.refines NaiveStack.refines).

  (** Theorem 11.2 *)
  Theorem heap_refines_calculus :
    refinement (Heap.machine C) reduces denotes /\ functional denotes /\
    forall mode s p a H, closed s -> program_at C p (γ mode s ret) -> environment_at C H a [] ->
      denotes ([(p, a)], [], H) s.
  Proof.
    destruct heap_refines_closure as (Hheap & Hheap_functional & Hheap_load).
    destruct closure_refines_calculus as (Hclosure & Hclosure_functional & Hclosure_load).
    split; [| split]; unfold denotes; eauto using refinement_compose, functional_compose.
    intros mode s p a H Hclosed Hcode Hempty. exists (Closure.load (γ mode s ret)). auto.
  Qed.

  (** Beyond the paper: cells that the stacks do not reach may be freed, and so reused. *)
  Theorem collection_keeps_the_refinement T V H H' b :
    collected C (T ++ V) H H' -> Heap.refines C (T, V, H) b -> Heap.refines C (T, V, H') b.
  Proof. apply collection_preserves. Qed.
End AnyCodeAndHeap.

(** The compiled code, on the concrete heap, halts with the term's normal form if it has one, halts
    in no other way, and runs for ever if and only if the term does. *)
Theorem compiler_correct mode s : closed s ->
  let C := concrete (compile mode s) in
  let runs := moves (Heap.machine C) in
  (forall t, normal_form reduces s t <-> exists a, normal_form runs start a /\ denotes C a t) /\
  (forall a, normal_form runs start a -> exists g H t, a = ([], [g], H) /\ denotes C a (Lam t)) /\
  (diverges reduces s <-> diverges runs start).
Proof.
  intros Hclosed C runs. pose proof (concrete_lawful (compile mode s)) as Hlawful.
  destruct (heap_refines_calculus C Hlawful) as (Hrefines & Hfunctional & Hload).
  pose proof (Hload mode s 0 0 [] Hclosed (ψ_correct _) (at_nil C [] 0 eq_refl)) as Hstart.
  split; [| split].
  - intros t. exact (halts_iff Hrefines reduces_deterministic (heap_computes C) _ _ t
      Hfunctional Hstart).
  - intros a Hhalts. destruct (halts_upward Hrefines _ _ _ Hstart Hhalts) as (t & _ & Hdenotes).
    destruct (heap_halted C Hlawful a t Hdenotes (proj2 Hhalts)) as (g & H & -> & Hvalue).
    destruct Hvalue as [body]. now exists g, H, body.
  - exact (diverges_iff Hrefines reduces_deterministic _ _ Hstart).
Qed.

(** ** The hypotheses can be met *)

Example concrete_memory_is_lawful C : lawful (concrete C).
Proof. apply concrete_lawful. Qed.

(** [(\x y.x) (\a.a) (\b.b)] leaves two cells, and its result reaches neither. *)
Example first_halts :
  let s := App (App (Lam (Lam (Var 1))) (Lam (Var 0))) (Lam (Var 0)) in
  let C := concrete (compile Paper s) in
  let H := [(8, 0, 0); (6, 0, 1)] in
  closed s /\ normal_form (moves (Heap.machine C)) start ([], [(8, 0)], H) /\
  collected C [(8, 0)] H [].
Proof.
  split; [reflexivity | split; [now apply (run_sound (heap_computes _) 11) |]].
  intros a Hreachable. enough (a = 0) as -> by reflexivity.
  induction Hreachable as [p a [[= _ <-] | []] | |]; subst; easy.
Qed.

Example omega_diverges mode :
  let s := App (Lam (App (Var 0) (Var 0))) (Lam (App (Var 0) (Var 0))) in
  diverges (moves (Heap.machine (concrete (compile mode s)))) start.
Proof.
  intros s. apply (compiler_correct mode s eq_refl). cofix CIH.
  exact (diverges_step _ s s (reduces_beta _ _) CIH).
Qed.

(** Closedness is needed: on section 8's [(λλ1)(λ1)(λ0)], L gives [λλ0] and closures give [λ1]. *)
Example open_term_is_not_refined :
  let s := App (App (Lam (Lam (Var 1))) (Lam (Var 1))) (Lam (Var 0)) in
  let decompile a := NaiveStack.decompile (Closure.δ_state a) in
  run Calculus.next 2 s = Some (Lam (Lam (Var 0))) /\
  option_map decompile (run Closure.next 11 (Closure.load (γ Paper s ret))) =
    Some (Some (Lam (Var 1))).
Proof. now split. Qed.
