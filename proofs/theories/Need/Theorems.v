(** Call by need: Piróg and Biernacki, "A Systematic Derivation of the STG Machine Verified in Coq".

    Each theorem holds for any primitives, from any heap, and for every outcome: a constructor, a
    partial application, a literal or an exception. [close Γ] is the heap that is similar to [Γ]. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Execution Library.Certificate.
From Lamella Require Import Need.Syntax Need.Heap Need.SyntaxProof Need.Standard.
From Lamella Require Need.Natural Need.Accumulator Need.Environment Need.Dcps Need.Stg.
From Lamella Require Need.AccumulatorProof Need.EnvironmentProof Need.DcpsProof Need.StgProof.
Import ListNotations.

Notation dcps_runs := (star (unlabelled Dcps.step)).
Notation stg_runs := (star (unlabelled Stg.step)).

Section AnyPrimitives.
  Context `{Primitives}.

  Theorem step_functions_compute_the_rules :
    computes Dcps.step Dcps.next /\ computes Stg.step Stg.next.
  Proof. exact (conj DcpsProof.next_computes StgProof.next_computes). Qed.

  (** Proposition 3 *)
  Theorem accumulator_is_natural Γ e Δ o :
    Natural.evaluates Γ e Δ o <-> Accumulator.evaluates Γ e [] Δ o.
  Proof. split; [apply AccumulatorProof.complete | apply AccumulatorProof.sound]. Qed.

  (** Proposition 6 *)
  Theorem environment_is_accumulator Γ e σ args Δ o :
    Accumulator.evaluates (close Γ) (instantiate σ e) args Δ o <->
    exists Θ, Environment.evaluates Γ e σ args Θ o /\ Δ = close Θ.
  Proof.
    split; [eauto using EnvironmentProof.complete_similar |].
    intros (Θ & Hevaluates & ->). now apply EnvironmentProof.sound.
  Qed.

  (** Proposition 7 *)
  Theorem dcps_semantics_is_environment Γ e σ args Δ o :
    Dcps.derives Δ o (Γ, Dcps.E e σ args, []) <-> Environment.evaluates Γ e σ args Δ o.
  Proof. apply DcpsProof.derives_evaluates. Qed.

  (** Proposition 8 *)
  Theorem dcps_machine_is_dcps_semantics Γ e σ args Δ o :
    dcps_runs (Γ, Dcps.E e σ args, []) (Dcps.final Δ o) <-> Dcps.derives Δ o (Γ, Dcps.E e σ args, []).
  Proof. apply DcpsProof.runs_derives. Qed.

  (** Section 4.5 *)
  Theorem stg_machine_is_dcps_machine Γ e σ args Δ o :
    stg_runs (Γ, Stg.Eval e σ args, []) (Stg.final Δ o) <->
    dcps_runs (Γ, Dcps.E e σ args, []) (Dcps.final Δ o).
  Proof.
    rewrite dcps_machine_is_dcps_semantics, dcps_semantics_is_environment.
    split; [apply StgProof.sound | apply StgProof.complete].
  Qed.

  (** Proposition 9 *)
  Theorem stg_machine_complete Γ e Δ o :
    Natural.evaluates (close Γ) e Δ o ->
    exists Θ, stg_runs (Γ, Stg.Eval e [] [], []) (Stg.final Θ o) /\ Δ = close Θ.
  Proof.
    rewrite accumulator_is_natural, <- (instantiate_empty e) at 1.
    intros (Θ & Hevaluates & ->)%environment_is_accumulator. eauto using StgProof.complete.
  Qed.

  (** Proposition 10 *)
  Theorem stg_machine_sound Γ e Δ o :
    stg_runs (Γ, Stg.Eval e [] [], []) (Stg.final Δ o) -> Natural.evaluates (close Γ) e (close Δ) o.
  Proof.
    intros Hevaluates%StgProof.sound%EnvironmentProof.sound.
    rewrite instantiate_empty in Hevaluates. now apply accumulator_is_natural.
  Qed.

  (** The paper's statements start from the empty heap, and Lamella from the top-level bindings. *)
  Theorem initial_heaps_are_similar p s : close (empty s) = empty s /\ close (load p s) = load p s.
  Proof. auto using EnvironmentProof.close_load. Qed.
End AnyPrimitives.

(** ** Two programs, with Lamella's primitives *)

Local Open Scope positive_scope.
Local Notation var x := (EApply (Var x) []).
Local Notation initially e := (empty (start []), Stg.Eval e [] [], []).

Lemma stops_at e instruction stack :
  option_map (fun s => (snd (fst s), snd s)) (run Stg.next 20 (initially e)) = Some (instruction, stack) ->
  exists Δ, normal_form (unlabelled Stg.step) (initially e) (Δ, instruction, stack).
Proof.
  destruct (run _ _ _) as [[[Δ last] rest] |] eqn:Hrun; intros [= <- <-] || discriminate.
  exists Δ. exact (run_sound StgProof.next_computes _ _ _ Hrun).
Qed.

(** [letrec minus = λN x y. -# x y; t = λU. minus 9 in t 2] updates [t] with a partial application. *)
Definition difference :=
  ELetrec [(1, NonUpdatable, [2; 3], EPrimitive Subtract [Var 2; Var 3]);
           (4, Updatable, [], EApply (Var 1) [Val (integer 9)])]
    (EApply (Var 4) [Val (integer 2)]).

(** So it meets the hypothesis of each theorem, in each direction. *)
Example difference_evaluates :
  exists Δ, Natural.evaluates (empty (start [])) difference Δ (Normal (Basic (Integer 7))).
Proof.
  destruct (stops_at difference (Stg.Halted (Basic (Integer 7))) []) as (Δ & Hrun & _); [compute_equal |].
  exists (close Δ). exact (stg_machine_sound _ _ Δ (Normal _) Hrun).
Qed.

(** Section 4.5.4: [letrec id = λN x. x; c = λU. C; f = λU. case id of C -> D in f c] *)
Definition ill_typed :=
  let constant n := Constructor n n in
  ELetrec [(1, NonUpdatable, [2], var 2);
           (3, Updatable, [], EConstruct (constant 1) []);
           (4, Updatable, [], ECase (var 1) None [(PConstructor (constant 1), [], EConstruct (constant 2) [])])]
    (EApply (Var 4) [Var 3]).

(** By the theorems above, it has no result at any other level either. *)
Example ill_typed_has_no_result Δ o : ~ Natural.evaluates (empty (start [])) ill_typed Δ o.
Proof.
  intros (Θ & Hrun & _)%(stg_machine_complete (empty _)).
  assert (Hfinal : normal_form (unlabelled Stg.step) (initially ill_typed) (Stg.final Θ o)).
  { split; [exact Hrun |]. apply (computes_irreducible StgProof.next_computes). now destruct o. }
  edestruct (stops_at ill_typed (Stg.Enter (Pointer 1) [])) as [Γ Hstuck]; [reflexivity |].
  discriminate (normal_form_unique _ (computes_deterministic StgProof.next_computes) _ _ _ Hfinal Hstuck).
Qed.
