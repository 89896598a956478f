(** The closure machine refines the naive stack machine, on closed states (sections 7 and 8). *)

From Coq Require Import Arith Bool Lia List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Value.Calculus Value.Refinement Value.Program Value.Closure.
From Lamella Require Import Value.RefinementProof Value.NaiveStackProof.
Import ListNotations.

(** ** Bounds and substitution *)

(** Fact 5.6 *)
Lemma γ_below mode s P k : bound s k = true -> below P k = true -> below (γ mode s P) k = true.
Proof.
  revert P k. induction s as [n | s IHs t IHt | s IH]; simpl; intros P k Hs HP.
  - now rewrite Hs.
  - apply andb_true_iff in Hs as [Hs Ht]. apply IHs, IHt; auto. now destruct mode, P.
  - now rewrite IH.
Qed.

(** Fact 7.1 (1) *)
Lemma instantiate_none P k : instantiate_all P k (fun _ => None) = P.
Proof.
  revert k. induction P as [| n P IH | Q IHQ P IHP | P IH |]; intros k; simpl; try congruence.
  destruct (n <? k); congruence.
Qed.

(** Fact 7.1 (2) *)
Lemma below_weaken P k k' : below P k = true -> k <= k' -> below P k' = true.
Proof.
  revert k k'. induction P as [| n P IH | Q IHQ P IHP | P IH |]; simpl; intros k k';
    rewrite ?andb_true_iff, ?Nat.ltb_lt; eauto.
  - intros [Hn HP] Hless. split; [lia | eauto].
  - intros [HQ HP] Hless. eauto using le_n_S.
Qed.

(** Fact 7.1 (3) *)
Lemma instantiate_below P k R : below P k = true -> instantiate P k R = P.
Proof.
  revert k. induction P as [| n P IH | Q IHQ P IHP | P IH |]; simpl; intros k;
    rewrite ?andb_true_iff, ?Nat.ltb_lt; auto.
  - intros [Hn HP]. rewrite IH by exact HP. destruct (Nat.eqb_spec n k); [lia | reflexivity].
  - intros [HQ HP]. now rewrite IHQ, IHP.
  - intros HP. now rewrite IH.
Qed.

Definition bodies_closed (W : nat -> option program) := forall n Q, W n = Some Q -> below Q 1 = true.

(** Fact 7.1 (4) *)
Lemma instantiate_cons f e E P k : bodies_closed (nth_mapped f E) ->
  instantiate_all P k (nth_mapped f (e :: E)) =
  instantiate (instantiate_all P (S k) (nth_mapped f E)) k (f e).
Proof.
  intros Hclosed. revert k. induction P as [| n P IH | Q IHQ P IHP | P IH |]; intros k;
    cbn [instantiate_all instantiate]; try congruence.
  rewrite IH. destruct (Nat.ltb_spec n k), (Nat.ltb_spec n (S k)); try lia.
  - simpl. destruct (Nat.eqb_spec n k); [lia | reflexivity].
  - replace n with k by lia. rewrite Nat.sub_diag. simpl. now rewrite Nat.eqb_refl.
  - replace (n - k) with (S (n - S k)) by lia. cbn [nth_mapped].
    destruct (nth_mapped f E (n - S k)) as [Q |] eqn:HQ; simpl.
    + rewrite (instantiate_below Q); [reflexivity |].
      apply (below_weaken _ 1); [exact (Hclosed _ _ HQ) | lia].
    + destruct (Nat.eqb_spec n k); [lia | reflexivity].
Qed.

Lemma nth_mapped_nth f E n : nth_mapped f E n = option_map f (nth_error E n).
Proof. revert n. induction E as [| e E IH]; intros [| n]; simpl; auto. Qed.

(** Fact 7.1 (5) *)
Lemma instantiate_all_below f E P k : bodies_closed (nth_mapped f E) ->
  below P (k + length E) = true -> below (instantiate_all P k (nth_mapped f E)) k = true.
Proof.
  intros Hclosed. revert k. induction P as [| n P IH | Q IHQ P IHP | P IH |]; simpl; intros k;
    rewrite ?andb_true_iff, ?Nat.ltb_lt; auto.
  - intros [Hn HP]. destruct (n <? k) eqn:Hinner; [simpl; now rewrite Hinner, IH |].
    destruct (nth_mapped f E (n - k)) as [Q |] eqn:HQ.
    + simpl. rewrite IH, (below_weaken Q 1); eauto. lia.
    + rewrite nth_mapped_nth in HQ. destruct (nth_error E (n - k)) eqn:Hnth; [discriminate |].
      apply nth_error_None in Hnth. apply Nat.ltb_ge in Hinner. lia.
  - intros [HQ HP]. auto.
Qed.

(** Fact 7.2. The recursion goes through the list, which Coq's induction principle does not. *)
Fixpoint δ_value_closed e : closed_value e = true -> below (δ_value e) 1 = true.
Proof.
  destruct e as [P E]. simpl. intros [HP HE]%andb_true_iff.
  apply instantiate_all_below; [clear HP | exact HP].
  induction E as [| e E IH]; intros n Q Hnth; [discriminate |].
  apply andb_true_iff in HE as [He HE]. destruct n as [| n].
  - injection Hnth as <-. exact (δ_value_closed e He).
  - exact (IH HE _ _ Hnth).
Qed.

Lemma closed_nth E n e :
  forallb closed_value E = true -> nth_error E n = Some e -> closed_value e = true.
Proof. rewrite forallb_forall. eauto using nth_error_In. Qed.

Lemma environment_closed E : forallb closed_value E = true -> bodies_closed (nth_mapped δ_value E).
Proof.
  intros HE n Q. rewrite nth_mapped_nth. destruct (nth_error E n) as [e |] eqn:Hnth; intros [= <-].
  eauto using δ_value_closed, closed_nth.
Qed.

(** ** The refinement *)

Lemma closure_computes : computes step next.
Proof.
  intros a r b. split.
  - destruct 1 as [| n P E T V e Hnth | | |]; simpl; now rewrite ?Hnth.
  - destruct a as [[| [[| n P | Q P | P |] E] T] V]; simpl; try discriminate.
    + intros [= <- <-]. constructor.
    + destruct (nth_error E n) eqn:Hnth; intros [= <- <-]. now constructor.
    + intros [= <- <-]. constructor.
    + destruct V as [| e [| [Q F] V]]; intros [= <- <-]. constructor.
    + destruct V as [| e [| [Q F] V]]; intros [= <- <-]. constructor.
Qed.

(** Fact 8.3 *)
Lemma closed_step a r a' : step a r a' -> closed_state a = true -> closed_state a' = true.
Proof.
  unfold closed_state. destruct 1; simpl; rewrite !andb_true_iff; intuition eauto using closed_nth.
Qed.

Lemma δ_call_body e Q F : closed_value (close Q F) = true ->
  δ_task (close Q (e :: F)) = instantiate (δ_value (close Q F)) 0 (δ_value e).
Proof. intros [_ HF]%andb_true_iff. now apply instantiate_cons, environment_closed. Qed.

(** Facts 8.4 and 8.5 *)
Lemma closure_step l a a' : closed_state a = true ->
  moves_by Closure.machine l a a' -> moves_by NaiveStack.machine l (δ_state a) (δ_state a').
Proof.
  intros [_ HV]%andb_true_iff (r & Hstep & <-). unfold δ_state.
  destruct Hstep as [| n P E T V e Hnth | | P E T e Q F V | E T e Q F V]; cbn [fst snd map] in *.
  - exists NaiveStack.Ret. split; constructor.
  - exists NaiveStack.Lam. simpl. rewrite nth_mapped_nth, Nat.sub_0_r, Hnth. split; constructor.
  - exists NaiveStack.Lam. split; constructor.
  - exists NaiveStack.App. rewrite δ_call_body; [split; constructor |].
    apply (closed_nth _ 1 _ HV eq_refl).
  - exists NaiveStack.TailApp. rewrite δ_call_body; [split; constructor |].
    apply (closed_nth _ 1 _ HV eq_refl).
Qed.

(** Fact 8.2 *)
Lemma closure_progress a : next a = None -> NaiveStack.next (δ_state a) = None.
Proof.
  destruct a as [[| [[| n P | Q P | P |] E] T] V]; simpl; try easy.
  - rewrite nth_mapped_nth, Nat.sub_0_r. now destruct (nth_error E n).
  - now destruct V as [| e [| [Q F] V]].
  - now destruct V as [| e [| [Q F] V]].
Qed.

Theorem closure_refinement : strict_refinement Closure.machine NaiveStack.machine refines.
Proof.
  split.
  - intros a b [_ <-] (b' & r & Hstep%naive_computes). destruct (next a) as [[r' a'] |] eqn:Hnext.
    + exists a'. exact (computes_step closure_computes _ _ _ Hnext).
    + now rewrite closure_progress in Hstep.
  - intros l a a' b [Hclosed <-] Hmoves. exists (δ_state a'). split; [| now apply closure_step].
    destruct Hmoves as (r & Hstep & _). split; eauto using closed_step.
Qed.

Lemma closure_functional : functional refines.
Proof. now intros a b b' [_ <-] [_ <-]. Qed.

Lemma closure_load P : below P 0 = true -> refines (load P) (NaiveStack.load P).
Proof.
  intros HP. unfold refines, closed_state, δ_state. simpl. rewrite HP. split; [reflexivity |].
  unfold NaiveStack.load. now rewrite <- (instantiate_none P 0) at 2.
Qed.

(** ** Down from L *)

Definition closure_denotes := compose refines NaiveStack.refines.

Lemma closure_load_denotes mode s : closed s -> closure_denotes (load (γ mode s ret)) s.
Proof. exists (NaiveStack.load (γ mode s ret)). auto using closure_load, γ_below, naive_load. Qed.

(** A closed state never halts on a variable, so it halts only with a result. *)
Lemma closure_halted a s : closure_denotes a s -> irreducible (moves Closure.machine) a ->
  exists e, a = ([], [e]) /\ abstraction s.
Proof.
  intros (b & Hrefines & Hdenotes) Hhalted.
  apply naive_trichotomy in Hdenotes as [Hmoves | [(P & t & -> & _ & ->) | (n & P & T & Hvar & _)]].
  - destruct (strict_progress _ _ _ closure_refinement _ _ Hrefines Hmoves) as [a' Hstep].
    destruct (Hhalted _ Hstep).
  - destruct Hrefines as [_ Hδ], a as [[|] [| e [|]]]; try discriminate.
    eauto using abstraction_lam.
  - destruct Hrefines as [[HT _]%andb_true_iff <-], a as [[| [Q E] T'] V]; [discriminate |].
    apply andb_true_iff in HT as [[HQ HE]%andb_true_iff _]. injection Hvar as Hvar _.
    apply (instantiate_all_below _ _ _ 0 (environment_closed _ HE)) in HQ. now rewrite Hvar in HQ.
Qed.
