(** The machine follows the big-step semantics: Theorems 46 and 48, and the same for a division
    by zero. *)

From Coq Require Import Lia List ZArith.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Library.Operators.
From Lamella Require Import Algol.Syntax Algol.BigStep Algol.BigStepProof Algol.Krivine.
Import ListNotations.

Notation moves := (unlabelled step).

Lemma next_computes : computes step next.
Proof.
  intros w r w'. split.
  - destruct 1 as [ | | ? ? ? ? ? Hentry | ? ? ? ? ? Hunary | ? ? ? ? ? ? Hbinary | ν ? ? op
                  | ? ? ? ? ? ? ? Hresult | ν ? ? op | ? ? ? ? ? Hcell | ? ? ? ? ? Hsafe
                  | | | | | | | | |]; cbn [next]; try reflexivity.
    + now rewrite Hentry.
    + now rewrite Hunary.
    + now rewrite Hbinary.
    + now destruct ν, op.
    + now rewrite Hresult.
    + now destruct ν, op.
    + now rewrite Hcell.
    + apply Nat.ltb_lt in Hsafe. now rewrite Hsafe.
    + now rewrite shrink_extend.
  - destruct w as [[i η] σ s]. unfold next, option_map. intros Hnext.
    repeat match type of Hnext with
    | match ?scrutinee with _ => _ end = _ => destruct scrutinee eqn:?; try discriminate
    end.
    all: injection Hnext as <- <-; subst; try now constructor.
    all: match goal with
    | Hsafe : (_ <? _) = true |- _ => now apply step_OpAssign, Nat.ltb_lt
    | Hshrink : shrink _ = _ |- _ => apply shrink_inversion in Hshrink as [k ->]; constructor
    end.
Qed.

(** ** Runs towards a set of configurations *)

Definition leads_to (P : configuration -> Prop) w := exists w', star moves w w' /\ P w'.

(** [w ↣ v] of Definition 45, from the store [σ] and the stack [s]. *)
Definition reaches v σ s := leads_to (fun w => exists η, w = at_value v η σ s).

Lemma leads_now (P : configuration -> Prop) w : P w -> leads_to P w.
Proof. exists w. auto using star_refl. Qed.

Lemma leads_step P w r w' : step w r w' -> leads_to P w' -> leads_to P w.
Proof.
  intros Hstep (w'' & Hstar & HP). exists w''. split; [| exact HP].
  apply (star_step _ _ w'); [now exists r | exact Hstar].
Qed.

Lemma leads_through P v σ s w :
  reaches v σ s w -> (forall η, leads_to P (at_value v η σ s)) -> leads_to P w.
Proof.
  intros (? & Hfirst & η & ->) Hrest. destruct (Hrest η) as (w' & Hstar & HP).
  exists w'. eauto using star_trans.
Qed.

Lemma leads_select P k η σ t0 t1 e s :
  leads_to P (start e σ (if (k =? 0)%Z then t0 else t1) s) ->
  let half t := compile_closure (Close t e) in
  leads_to P ⟪Thunk (IConst (OInteger k)) η | σ | Halves (half t0) (half t1) :: s⟫.
Proof. intros Hbranch. eapply leads_step; [apply step_Choose |]. now destruct (k =? 0)%Z. Qed.

(** [by_rule r] takes the transition [r], and [by_premise H] the run that [H] gives. *)
Ltac by_rule r := eapply (leads_step _ _ r); [now constructor | cbn [app]].
Ltac by_premise H := eapply leads_through; [apply H | intros ?; cbn [at_value]].
Ltac arrived := apply leads_now; first [now exists [] | now eexists].

Theorem eval_reaches e σ t v : eval e σ t v -> forall s, reaches v σ s (start e σ t s).
Proof.
  induction 1 as
    [ | e σ n t' e' v Hentry _ IH | e σ t1 t2 t e' v _ IH1 _ IH2 |
    | e σ o t1 t2 k1 k2 k _ IH1 _ IH2 Hresult | | e σ t l k _ IH Hcell | | e σ t σ' k _ IH
    | e σ t t' l k Hlocation IH1 _ IH2 | e σ t t' σ' σ'' _ IH1 _ IH2 | e σ t k _ IH
    | e σ t1 t e' v _ IH1 _ IH2 | | e σ t t0 t1 e' v _ IH1 _ IH2 | e σ t t0 t1 e' v _ IH1 _ IH2
    | e σ t t' t0 t1 e' k v _ IH1 _ IH2 _ IH3 ]; intros s; try arrived.
  - (* Var *)
    eapply leads_step; [apply step_Access, map_nth_error, Hentry | apply IH].
  - (* App *)
    by_rule Push. by_premise IH1. by_rule Grab. apply IH2.
  - (* Bop *)
    by_rule Push. by_rule Push. by_rule Frame. by_premise IH1. by_rule Operand. by_premise IH2.
    eapply leads_step; [apply step_Operate, Hresult | arrived].
  - (* Deref *)
    by_rule Push. by_rule Frame. by_premise IH. by_rule Ready.
    eapply leads_step; [apply step_OpDeref, Hcell | arrived].
  - (* Newvar *)
    by_rule Push. by_rule Alloc. by_premise IH. by_rule Cont. by_rule Dealloc. arrived.
  - (* Assign *)
    apply eval_respects_store in Hlocation.
    by_rule Push. by_rule Push. by_rule Frame. by_premise IH1. by_rule Operand. by_premise IH2.
    by_rule Ready. by_rule OpAssign. arrived.
  - (* Comp *)
    by_rule Push. by_premise IH1. by_rule Cont. apply IH2.
  - (* Print *)
    by_rule Push. by_rule Frame. by_premise IH. by_rule Ready. by_rule OpPrint. arrived.
  - (* Rec *)
    by_rule Fix. by_premise IH1. by_rule Grab. apply IH2.
  - (* Fst *)
    by_rule Push. by_premise IH1. by_rule Pair. by_rule Fst. apply IH2.
  - (* Snd *)
    by_rule Push. by_premise IH1. by_rule Pair. by_rule Snd. apply IH2.
  - (* Ifz *)
    by_rule Push. by_premise IH1. by_rule Pair. by_premise IH2. apply leads_select, IH3.
Qed.

(** ** The machine turns to each premise *)

Definition works_on (g : goal) w := let '(Goal e σ t) := g in exists s, w = start e σ t s.

Lemma needs_is_followed g g' w :
  works_on g w -> needs g g' -> exists w', plus moves w w' /\ works_on g' w'.
Proof.
  intros Hworks Hneeds.
  enough (exists r w1, step w r w1 /\ leads_to (works_on g') w1)
    as (r & w1 & Hstep & w' & Hstar & Hworks').
  { exists w'. split; [| exact Hworks']. apply (plus_step _ _ w1); [now exists r | exact Hstar]. }
  destruct Hneeds as
    [ e σ n t' e' Hentry | | e σ t1 t2 t e' H1 | | e σ o t1 t2 k H1 | | | | e σ t1 t2 l H1 |
    | e σ t1 t2 σ' H1 | | | e σ t1 t e' H1 | | e σ t t0 t1 e' H1 | | e σ t t0 t1 e' H1 |
    | e σ t t' t0 t1 e' H1 | e σ t t' t0 t1 e' k H1 H2 ];
    destruct Hworks as [s ->]; do 2 eexists;
    (split; [constructor; try apply map_nth_error, Hentry |]); try arrived.
  all: try pose proof (eval_reaches _ _ _ _ H1) as Hfirst.
  - (* App2 *) by_premise Hfirst. by_rule Grab. arrived.
  - (* Bop1 *) by_rule Push. by_rule Frame. arrived.
  - (* Bop2 *) by_rule Push. by_rule Frame. by_premise Hfirst. by_rule Operand. arrived.
  - (* Deref *) by_rule Frame. arrived.
  - (* Newvar *) by_rule Alloc. arrived.
  - (* Assign1 *) by_rule Push. by_rule Frame. arrived.
  - (* Assign2 *) by_rule Push. by_rule Frame. by_premise Hfirst. by_rule Operand. arrived.
  - (* Comp2 *) by_premise Hfirst. by_rule Cont. arrived.
  - (* Print *) by_rule Frame. arrived.
  - (* Rec2 *) by_premise Hfirst. by_rule Grab. arrived.
  - (* Fst2 *) by_premise Hfirst. by_rule Pair. by_rule Fst. arrived.
  - (* Snd2 *) by_premise Hfirst. by_rule Pair. by_rule Snd. arrived.
  - (* Ifz2 *) by_premise Hfirst. by_rule Pair. arrived.
  - (* Ifz3 *)
    by_premise Hfirst. by_rule Pair. by_premise (eval_reaches _ _ _ _ H2).
    apply leads_select. arrived.
Qed.

Theorem needs_simulation : simulation needs moves works_on.
Proof. apply plus_simulation, needs_is_followed. Qed.

Lemma needs_terminates g w : works_on g w -> terminates moves w -> terminates needs g.
Proof. apply (stuttering_terminates _ _ _ (fun _ => 0)). eauto using needs_is_followed. Qed.

(** ** Whole programs *)

Lemma load_works_on t : works_on (Goal [] empty t) (load (compile t)).
Proof. now exists []. Qed.

Lemma eval_halts t σ : eval [] empty t (VStore σ) ->
  exists w, normal_form moves (load (compile t)) w /\ final w = Some σ.
Proof.
  intros Heval. destruct (eval_reaches _ _ _ _ Heval []) as (w & Hstar & η & ->).
  eexists. repeat split; [exact Hstar | | reflexivity].
  now apply (computes_irreducible next_computes).
Qed.

Lemma failure_is_stuck t σ : fails (Goal [] empty t) σ ->
  exists w, normal_form moves (load (compile t)) w /\ final w = None /\ store_of w = σ.
Proof.
  intros [e o t1 t2 k1 k2 Hneeds Hleft Hright Hnone].
  destruct (simulation_star needs_simulation _ _ _ (load_works_on t) Hneeds)
    as (? & Hfirst & s & ->).
  assert (Hstuck : leads_to (fun w => next w = None /\ final w = None /\ store_of w = σ)
                            (start e σ (TOperate o t1 t2) s)).
  { by_rule Push. by_rule Push. by_rule Frame. by_premise (eval_reaches _ _ _ _ Hleft).
    by_rule Operand. by_premise (eval_reaches _ _ _ _ Hright).
    apply leads_now. simpl. now rewrite Hnone. }
  destruct Hstuck as (w & Hrest & Hend%(computes_irreducible next_computes) & Hstore).
  exists w. split; [split |]; eauto using star_trans.
Qed.
