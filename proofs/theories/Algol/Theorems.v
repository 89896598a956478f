(** Idealized Algol: the Krivine machine with a store runs the big-step semantics.

    The numbers are those of Rodríguez, Fridlender and Pagano, "A Certified Extension of the
    Krivine Machine for a Call-by-Name Higher-Order Imperative Language". [moves] is a transition
    of the machine, by any rule. A store includes what has been printed. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Library.Operators.
From Lamella Require Import Algol.Syntax Algol.Typing Algol.BigStep Algol.Interpreter Algol.Krivine.
From Lamella Require Import Algol.BigStepProof Algol.TypingProof Algol.KrivineProof.
Import ListNotations.

Theorem semantics_is_computed e σ t v :
  eval e σ t v <-> exists fuel, snd (derive fuel e σ t []) = Some v.
Proof.
  split.
  - intros [fuel Hderives]%derive_complete. exists fuel. now apply Hderives.
  - intros [fuel Hderive]. eapply derive_sound, Hderive.
Qed.

Theorem machine_is_computed : computes step next.
Proof. exact next_computes. Qed.

(** Lemma 39. *)
Theorem store_size_is_preserved e σ t σ' : eval e σ t (VStore σ') -> size σ' = size σ.
Proof. apply eval_respects_store. Qed.

(** Lemma 40. *)
Theorem locations_are_safe e σ t l : eval e σ t (VLocation l) -> l < size σ.
Proof. apply eval_respects_store. Qed.

(** Theorem 46. *)
Theorem correct_for_convergent_terms e σ t v :
  eval e σ t v -> forall s, exists η, star moves (start e σ t s) (at_value v η σ s).
Proof. intros Heval s. destruct (eval_reaches _ _ _ _ Heval s) as (w & Hstar & η & ->). eauto. Qed.

(** Theorem 48. *)
Theorem correct_for_divergent_terms e σ t :
  eval_diverges e σ t -> forall s, diverges moves (start e σ t s).
Proof.
  intros Hdiverges s. refine (simulation_diverges needs_simulation _ _ _ Hdiverges). now exists s.
Qed.

(** Beyond the paper: a division by zero leaves the machine stuck, with the same output. *)
Theorem correct_for_failing_programs t σ : fails (Goal [] empty t) σ ->
  exists w, normal_form moves (load (compile t)) w /\ final w = None /\ store_of w = σ.
Proof. apply failure_is_stuck. Qed.

(** Beyond the paper: for a well-typed program, the machine halts only as the semantics says. *)
Theorem halting_is_explained t w :
  is_program t -> normal_form moves (load (compile t)) w ->
  match final w with
  | Some σ => eval [] empty t (VStore σ)
  | None => fails (Goal [] empty t) (store_of w)
  end.
Proof.
  intros Htyped Hrun. pose proof (computes_deterministic next_computes) as Hdeterministic.
  pose proof (fun w' => normal_form_unique _ Hdeterministic _ _ w' Hrun) as Hunique.
  destruct (safety (Goal [] empty t)) with (θ := Comm) as [(v & Heval & σ & ->) | [σ Hfails]].
  - eapply needs_terminates, normal_form_terminates; eauto using load_works_on.
  - exists []. split; [constructor | exact Htyped].
  - now destruct (eval_halts _ _ Heval) as (w' & <-%Hunique & ->).
  - now destruct (failure_is_stuck _ _ Hfails) as (w' & <-%Hunique & -> & ->).
Qed.

(** ** The hypotheses can be met *)

(** [newvar x in x := 7; print (!x * 6)] *)
Example a_program_converges :
  let t := TNewVar (TSequence (TAssign (TVar 0) (TConst 7))
                              (TPrint (TOperate Multiply (TDeref (TVar 0)) (TConst 6)))) in
  is_program t /\ prints t [42%Z] /\ exists w, normal_form moves (load (compile t)) w.
Proof.
  split; [repeat constructor |]. split; [now apply (interpret_sound 10) |].
  eexists. now apply (run_sound next_computes 50).
Qed.

Example a_location_is_reached : eval [] (extend empty 0) (TLocation 0) (VLocation 0).
Proof. repeat constructor. Qed.

(** [rec (\loop. skip; loop)] *)
Example a_program_diverges : eval_diverges [] empty (TRec (TLambda (TSequence TSkip (TVar 0)))).
Proof.
  cofix again. eapply diverges_step; [apply needs_Rec2, eval_Abs |].
  eapply diverges_step; [apply needs_Comp2, eval_Skip |].
  eapply diverges_step; [now apply needs_Var | exact again].
Qed.

(** [print (1 / 0)] *)
Example a_program_fails :
  fails (Goal [] empty (TPrint (TOperate Divide (TConst 1) (TConst 0)))) empty.
Proof. eapply fails_Bop; [apply star_one, needs_Print | constructor | constructor | easy]. Qed.

(** Types are needed for the converse: [skip skip] has no value, yet the machine finishes. *)
Example an_ill_typed_program_halts :
  let t := TApply TSkip TSkip in
  (forall v, ~ eval [] empty t v) /\
  exists w, normal_form moves (load (compile t)) w /\ final w = Some empty.
Proof.
  split.
  - intros v [[| [| fuel]] Hderive]%semantics_is_computed; discriminate.
  - eexists. split; [now apply (run_sound next_computes 2) | reflexivity].
Qed.
