(** Each transition of the machine is one reduction of the decompiled configuration, and the other
    way round: Lemmas 9 to 13 and 16. *)

From Coq Require Import List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Name.Calculus Name.CalculusProof Name.Krivine.
Import ListNotations.

Notation moves := (unlabelled Krivine.step).

Lemma next_computes : computes Krivine.step Krivine.next.
Proof.
  intros w r w'. split.
  - destruct 1 as [| | n η γ s Hentry]; simpl; now rewrite ?Hentry.
  - destruct w as [[[i | i' i | n] η] s]; simpl.
    + destruct s; intros [= <- <-]. constructor.
    + intros [= <- <-]. constructor.
    + destruct (nth_error η n) eqn:Hentry; intros [= <- <-]. now constructor.
Qed.

Lemma decompile_compile t : decompile_code (compile t) = t.
Proof. induction t; simpl; congruence. Qed.

Lemma decompile_load t : decompile (load (compile t)) = Close t [].
Proof. simpl. now rewrite decompile_compile. Qed.

Definition reduction (r : Krivine.rule) : Calculus.rule :=
  match r with Grab => Beta | Push => App | Access => Var end.

Lemma step_under_arguments arguments : forall c r c',
  Calculus.step c r c' ->
  Calculus.step (fold_left Join arguments c) r (fold_left Join arguments c').
Proof. induction arguments; simpl; auto using step_Nu. Qed.

Lemma transition_reduces w r w' :
  Krivine.step w r w' -> Calculus.step (decompile w) (reduction r) (decompile w').
Proof.
  destruct 1; simpl; apply step_under_arguments; constructor. now apply map_nth_error.
Qed.

Lemma unbound_under_arguments arguments n e : nth_error e n = None ->
  Calculus.next (fold_left Join arguments (Close (Index n) e)) = None.
Proof.
  intros Hentry. induction arguments as [| c arguments IH] using rev_ind.
  - simpl. now rewrite Hentry.
  - rewrite fold_left_app. cbn [fold_left Calculus.next]. rewrite IH.
    destruct arguments using rev_ind; now rewrite ?fold_left_app.
Qed.

Lemma reduction_moves w : reducible reduces (decompile w) -> reducible moves w.
Proof.
  intros (c' & r & Hstep). apply CalculusProof.next_computes in Hstep.
  unfold reducible, unlabelled. destruct w as [[[i | i' i | n] η] s].
  - destruct s; [discriminate | eauto using Krivine.step].
  - eauto using Krivine.step.
  - destruct (nth_error η n) eqn:Hentry; [eauto using Krivine.step |].
    simpl in Hstep. rewrite unbound_under_arguments in Hstep; [discriminate |].
    now rewrite nth_error_map, Hentry.
Qed.

Lemma reduction_is_transition w c' :
  reduces (decompile w) c' -> exists w', moves w w' /\ decompile w' = c'.
Proof.
  intros Hreduces. destruct (reduction_moves w) as (w' & r & Hstep); [now exists c' |].
  exists w'. split; [now exists r |].
  apply (computes_deterministic CalculusProof.next_computes (decompile w)); [| exact Hreduces].
  exists (reduction r). now apply transition_reduces.
Qed.

(** ** Both directions, as simulations *)

Theorem machine_follows : simulation reduces moves (fun c w => decompile w = c).
Proof. apply lockstep_simulation. intros c c' w <-. apply reduction_is_transition. Qed.

Lemma machine_stops : progress reduces moves (fun c w => decompile w = c).
Proof.
  intros c w <- (w' & r & Hstep). exists (decompile w'), (reduction r).
  now apply transition_reduces.
Qed.

Theorem calculus_follows : simulation moves reduces (fun w c => decompile w = c).
Proof.
  apply lockstep_simulation. intros w w' c <- [r Hstep]. exists (decompile w').
  split; [| reflexivity]. exists (reduction r). now apply transition_reduces.
Qed.

Lemma calculus_stops : progress moves reduces (fun w c => decompile w = c).
Proof. intros w c <-. apply reduction_moves. Qed.

(** ** The machine prints what the calculus prints *)

Lemma instantiate_ext values values' t : (forall n, values n = values' n) ->
  forall depth, instantiate values depth t = instantiate values' depth t.
Proof.
  intros Hvalues. induction t; intros depth; cbn [instantiate]; [| | rewrite Hvalues]; congruence.
Qed.

Lemma read_thunk_decompile : forall γ, read_thunk γ = read_back (decompile_thunk γ).
Proof.
  fix IH 1. intros [i η]. simpl. apply instantiate_ext.
  induction η as [| γ η IHη]; intros [| n]; simpl;
    [reflexivity | reflexivity | apply IH | apply IHη].
Qed.

Lemma answer_decompile w : answer w = read_back (decompile w).
Proof.
  destruct w as [γ s]. simpl. rewrite read_thunk_decompile. generalize (decompile_thunk γ).
  induction s as [| γ' s IH]; intros c; simpl; [reflexivity |].
  now rewrite <- IH, read_thunk_decompile.
Qed.
