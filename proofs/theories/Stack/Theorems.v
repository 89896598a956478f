(** Stack discipline: the results of Wand and Oliva, "Proving the Correctness of Storage
    Representations", and the correctness of the assembler. *)

From Coq Require Import ZArith List.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Stack.Syntax Stack.Compiler Stack.Store Stack.Assembler Stack.Behaviour.
From Lamella Require Import Stack.Steps Stack.CompilerProof Stack.LayoutProof Stack.AssemblerProof.
From Lamella Require Import Stack.StoredProof Stack.UntaggedProof.
Import ListNotations.

(** ** What a program does on each level: it gives an integer, gets stuck, or runs for ever *)

Definition means e := behaves Continuation.step Continuation.result (Continuation.start e).
Definition on_bytecode π := behaves Bytecode.step Bytecode.result (Bytecode.start π).
Definition on_stack π := behaves Concrete.step Concrete.result (Concrete.start π).
Definition on_stored M := behaves (Stored.step M) (Stored.result M) Stored.start.
Definition on_untagged M := behaves (Untagged.step M) (Untagged.result M) Untagged.start.

Theorem step_functions_compute_the_rules :
  computes Continuation.step Continuation.next /\ computes Bytecode.step Bytecode.next /\
  computes Concrete.step Concrete.next /\
  forall M,
    computes (Stored.step M) (Stored.next M) /\ computes (Untagged.step M) (Untagged.next M).
Proof.
  auto 6 using continuation_computes, bytecode_computes, concrete_computes, stored_computes,
    untagged_computes.
Qed.

(** ** One level against the next *)

(** Theorems 1 and 2. *)
Theorem compiler_correct e it : means e it <-> on_bytecode (compile e) it.
Proof. apply compiled_behaviour, compiled_start. Qed.

(** Theorem 3, and that the concrete machine does have the step. *)
Theorem stack_simulates_bytecode a1 c1 r a2 : corresponds a1 c1 -> Bytecode.step a1 r a2 ->
  (exists c2, Concrete.step c1 r c2) /\
  forall r' c2, Concrete.step c1 r' c2 -> r' = r /\ corresponds a2 c2.
Proof.
  intros Hc1 Hstep. destruct (corresponds_step _ _ _ _ Hc1 Hstep) as (c2 & Hlower & Hc2).
  split; [now exists c2 |]. intros r' c2' Hother. apply concrete_computes in Hlower, Hother.
  rewrite Hlower in Hother. now injection Hother as <- <-.
Qed.

Theorem assembler_correct π : represents (assemble π) 0 π.
Proof. apply assemble_represents. Qed.

(** Theorem 4, for any program store. The machine may first have to follow some [goto]s. *)
Theorem stored_program_simulates_stack M c1 l1 r c2 : stored M c1 l1 -> Concrete.step c1 r c2 ->
  exists l l2, gotos (Stored.step M) l1 l /\ Stored.step M l r l2 /\ stored M c2 l2.
Proof.
  intros Hl1 Hstep. destruct (stored_step _ _ _ _ _ Hl1 Hstep) as (l & l2 & Hgotos & _ & Hrest).
  eauto.
Qed.

(** Theorem 5. The abstract machine has no step to an error state: it is stuck instead. *)
Theorem untagged_simulates_bytecode M a1 w1 r a2 : untagged M a1 w1 -> Bytecode.step a1 r a2 ->
  exists w w2, gotos (Untagged.step M) w1 w /\ Untagged.step M w r w2 /\ untagged M a2 w2.
Proof. apply untagged_step. Qed.

(** The hypotheses of these three hold at the start of every program. *)
Theorem start_states_correspond π :
  corresponds (Bytecode.start π) (Concrete.start π) /\
  stored (assemble π) (Concrete.start π) Stored.start /\
  untagged (assemble π) (Bytecode.start π) Untagged.start.
Proof. auto using corresponds_start, stored_start, untagged_start. Qed.

(** ** The whole tower *)

Theorem stack_correct e it : means e it <-> on_stack (compile e) it.
Proof. rewrite compiler_correct. apply corresponds_behaviour, corresponds_start. Qed.

Theorem stored_program_correct e it : means e it <-> on_stored (assemble (compile e)) it.
Proof. rewrite stack_correct. apply stored_behaviour, stored_start. Qed.

Theorem untagged_correct e it :
  it <> GetsStuck -> means e it -> on_untagged (assemble (compile e)) it.
Proof. rewrite compiler_correct. apply untagged_behaviour, untagged_start. Qed.

(** ** Programs that meet the hypotheses *)

Section Examples.
  Let f := 0%N.
  Let x := 1%N.
  Let k := 2%N.

  (** [(100 + (catch k ((rec f (x) (if x (x + (f (x - 1))) (throw k 7))) 5)))] *)
  Definition early_exit :=
    let again := EApply (EVariable f) (EArithmetic Subtract (EVariable x) (ELiteral 1)) in
    let body := EIf (EVariable x) (EArithmetic Add (EVariable x) again) (EThrow k (ELiteral 7)) in
    EArithmetic Add (ELiteral 100) (ECatch k (EApply (ERec f x body) (ELiteral 5))).

  Example early_exit_gives : means early_exit (Gives 107).
  Proof. now apply (run_behaves continuation_computes 200). Qed.

  Example early_exit_without_tags : on_untagged (assemble (compile early_exit)) (Gives 107).
  Proof. now apply untagged_correct, early_exit_gives. Qed.

  (** [((rec f (x) (f x)) 0)] *)
  Definition endless := EApply (ERec f x (EApply (EVariable f) (EVariable x))) (ELiteral 0).

  Example endless_runs_for_ever : means endless RunsForEver.
  Proof.
    pose (p := Continuation.VProcedure f x (EApply (EVariable f) (EVariable x)) []).
    pose (calling κ := Continuation.Give (Continuation.VInteger 0) (Continuation.Operand p :: κ)).
    pose proof (computes_step continuation_computes) as Hnext. apply behaves_diverges.
    apply (star_diverges _ _ (calling []));
      [do 4 (eapply star_step; [now eapply Hnext |]); apply star_refl |].
    apply (diverges_invariant _ (fun s => exists κ, s = calling κ)); [| now exists []].
    intros s [κ ->]. exists (calling (Continuation.Result :: κ)). split; [| eauto].
    eapply plus_step; [now eapply Hnext |]. do 4 (eapply star_step; [now eapply Hnext |]).
    apply star_refl.
  Qed.

  (** Theorem 5 needs its hypothesis: [(catch k k)] is stuck, and gives an address without tags. *)
  Example tags_catch_an_error : let e := ECatch k (EVariable k) in
    means e GetsStuck /\ on_untagged (assemble (compile e)) (Gives 5).
  Proof.
    split.
    - now apply (run_behaves continuation_computes 9).
    - now apply (run_behaves (untagged_computes _) 9).
  Qed.
End Examples.

(** ** Two lemmas of the paper that are false as printed *)

(** Lemma 2 claims [kp >= up + 3] in all states. *)
Example lemma_2_fails_at_the_start π : let (_, up, kp, _) := Concrete.start π in kp < up + 3.
Proof. reflexivity. Qed.

Theorem lemma_2_repaired a π up kp σ :
  corresponds a (Concrete.State π up kp σ) -> kp <= sp σ /\ (up = -1 \/ up + 3 <= kp).
Proof. apply registers_ordered. Qed.

(** Lemma 3 needs the cell that [find] gives to point downwards. That of a [catch] points up. *)
Example lemma_3_fails_for_a_continuation π body : exists σ,
  Concrete.step (Concrete.start (save_cont π body)) Bytecode.SaveCont (Concrete.State body 2 5 σ) /\
  read σ 2 = Some (Continuation 5).
Proof. eexists. split; [apply Concrete.step_save_cont | reflexivity]. Qed.

(** It represents the value once it has been pushed. *)
Theorem lemma_3_repaired σ l up u v : display_layout σ up u -> Bytecode.lookup u l = Some v ->
  exists c, find static_link σ l up = Some c /\ value_layout σ c v.
Proof. intros Hfind%(find_layout σ l) Hlookup. now rewrite Hlookup in Hfind. Qed.
