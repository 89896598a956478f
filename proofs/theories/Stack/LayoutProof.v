(** The storage layout relations of the paper's section 6, and its Theorem 3.

    Where the paper asks that a pointer be less than [p], each relation here is stated of the store
    below [p]. So nothing depends on what lies above it, which is Lemma 1. *)

From Coq Require Import ZArith List Lia.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Stack.Syntax Stack.Compiler Stack.Bytecode Stack.Store Stack.StoreFacts.
From Lamella Require Import Stack.Steps Stack.Behaviour.
From Lamella Require Stack.Concrete.
Import ListNotations.

(** ** The relations *)

Notation store := (list (cell code)).

(** ⊨V: the cell, pushed on the store, represents the value. *)
Inductive value_layout : store -> cell code -> value -> Prop :=
| integer_layout σ n : value_layout σ (Integer n) (Int n)
| closure_layout σ up u π : display_layout σ up u -> value_layout σ (Closure up π) (Proc u π)
| captured_layout σ p π u ζ κ : continuation_layout σ p (Saved π u ζ κ) ->
    value_layout σ (Continuation p) (Cont (Saved π u ζ κ))

(** ⊨Z: the cells of the first store that are above the second represent the local stack. *)
with locals_layout : store -> store -> list value -> Prop :=
| no_locals σ : locals_layout σ σ []
| one_more_local σ base c v ζ : value_layout σ c v -> locals_layout σ base ζ ->
    locals_layout (c :: σ) base (v :: ζ)

(** ⊨U *)
with display_layout : store -> Z -> display -> Prop :=
| empty_layout σ : display_layout σ (-1) []
| call_layout σ p r1 r2 r3 c up π below v u :
    from (p + 3) σ = r1 :: r2 :: r3 :: c :: Closure up π :: below ->
    value_layout (Closure up π :: below) c v -> display_layout below up u ->
    display_layout σ p ((v, Some (Proc u π)) :: u)
| catch_layout σ p r1 r2 r3 up below π ζ κ u :
    from (p + 3) σ = r1 :: r2 :: r3 :: Continuation (p + 3) :: Pointer up :: below ->
    continuation_layout (r1 :: r2 :: r3 :: Continuation (p + 3) :: Pointer up :: below) (p + 3)
                        (Saved π u ζ κ) ->
    display_layout below up u ->
    display_layout σ p ((Cont (Saved π u ζ κ), None) :: u)

(** ⊨K *)
with continuation_layout : store -> Z -> continuation -> Prop :=
| initial_layout σ : continuation_layout σ 0 Initial
| saved_layout σ p π up first second below base u ζ κ :
    from p σ = push_continuation π up (sp base) (first :: second :: below) ->
    display_layout base up u -> locals_layout below base ζ ->
    continuation_layout base (sp base) κ ->
    continuation_layout σ p (Saved π u ζ κ).

(** The paper's Definition 1. [base] is the store up to [kp]. *)
Inductive corresponds : Bytecode.state -> Concrete.state -> Prop :=
| corresponds_intro π up σ base u ζ κ :
    display_layout base up u -> locals_layout σ base ζ -> continuation_layout base (sp base) κ ->
    corresponds (State π u ζ κ) (Concrete.State π up (sp base) σ).

Local Hint Constructors value_layout locals_layout corresponds : core.

(** ** Lemma 1: what is pushed later changes nothing *)

Lemma display_grown σ σ' p u : extends σ' σ -> display_layout σ p u -> display_layout σ' p u.
Proof. intros Hextends. destruct 1; econstructor; eauto using from_grown. Qed.

Lemma continuation_grown σ σ' p κ :
  extends σ' σ -> continuation_layout σ p κ -> continuation_layout σ' p κ.
Proof. intros Hextends. destruct 1; econstructor; eauto. eapply from_grown; eassumption. Qed.

Lemma value_grown σ σ' c v : extends σ' σ -> value_layout σ c v -> value_layout σ' c v.
Proof. intros Hextends. destruct 1; eauto using display_grown, continuation_grown. Qed.

Lemma locals_extends σ base ζ : locals_layout σ base ζ -> extends σ base.
Proof. induction 1; auto. Qed.

(** ** Lemma 2, which does not hold of the empty display *)

Lemma registers_ordered a π up kp σ :
  corresponds a (Concrete.State π up kp σ) -> kp <= sp σ /\ (up = -1 \/ up + 3 <= kp).
Proof.
  inversion 1 as [? ? ? base u ζ κ Hu Hζ _]; subst.
  split; [eauto using extends_sp, locals_extends |].
  inversion Hu as [| ? ? ? ? ? ? ? ? ? ? ? Hframe | ? ? ? ? ? ? ? ? ? ? ? Hframe]; subst; auto;
    right; apply from_inversion in Hframe as [Hextends ->]; now apply extends_sp.
Qed.

(** ** Lemma 3: [find] is right *)

Lemma find_layout σ l : forall up u, display_layout σ up u ->
  match lookup u l with
  | Some v => exists c, find static_link σ l up = Some c /\ value_layout σ c v
  | None => forall c, find static_link σ l up = Some c -> is_value c = false
  end.
Proof.
  destruct l as [n m]. induction n as [| n IH]; intros up u Hu;
    inversion Hu as [| ? ? ? ? ? c link π below v u' Hframe Hv Houter
                     | ? ? ? ? ? link below π ζ κ u' Hframe Hκ Houter]; subst.
  - (* past the last frame *) unfold find, read. simpl. destruct m; now rewrite from_bottom by lia.
  - (* the frame of a call *)
    destruct (frame_slots _ _ _ _ _ _ _ _ Hframe) as (Hfirst & Hsecond & Hextends).
    destruct m; eexists; (split; [eassumption |]).
    + eauto using value_grown.
    + eauto using display_grown, extends_pop.
  - (* the frame of a catch *)
    destruct (frame_slots _ _ _ _ _ _ _ _ Hframe) as (Hfirst & Hsecond & _). destruct m.
    + eexists. split; [exact Hfirst |]. apply from_inversion in Hframe as [Hextends _].
      eauto using continuation_grown.
    + unfold find. simpl. rewrite Hsecond. now intros c [= <-].
  - rewrite find_further. unfold read. now rewrite from_bottom by lia.
  - destruct (frame_slots _ _ _ _ _ _ _ _ Hframe) as (_ & Hsecond & Hextends%extends_pop).
    rewrite find_further, Hsecond. exact (IH _ _ (display_grown _ _ _ _ Hextends Houter)).
  - destruct (frame_slots _ _ _ _ _ _ _ _ Hframe) as (_ & Hsecond & Hextends%extends_pop).
    rewrite find_further, Hsecond. exact (IH _ _ (display_grown _ _ _ _ Hextends Houter)).
Qed.

(** ** Theorem 3 *)

Lemma value_layout_is_value σ c v : value_layout σ c v -> is_value c = true.
Proof. now destruct 1. Qed.

(** Under the local stack there is a frame or nothing, so no instruction reads too far. *)
Lemma under_locals base κ : continuation_layout base (sp base) κ ->
  base = [] \/ exists π up rest, base = Program π :: Pointer up :: rest.
Proof.
  inversion 1 as [? Hsp | ? ? ? ? ? ? ? ? ? ? ? Hframe]; subst.
  - destruct base; [now left | discriminate].
  - rewrite (from_extends base base) in Hframe by auto. right. rewrite Hframe. now repeat eexists.
Qed.

(** Where both machines move, they use one rule; where both stop, they have one result. *)
Definition in_step (a : Bytecode.state) (c : Concrete.state) :=
  match Bytecode.next a, Concrete.next c with
  | Some (r, a'), Some (r', c') => r = r' /\ corresponds a' c'
  | None, None => Concrete.result c = Bytecode.result a
  | _, _ => False
  end.

Lemma resume_layout r σ p π u ζ κ n : continuation_layout σ p (Saved π u ζ κ) ->
  exists c, Concrete.resume r σ p n = Some (r, c) /\ corresponds (State π u (Int n :: ζ) κ) c.
Proof.
  inversion 1 as [| ? ? ? up first second below base ? ? ? Hframe]; subst.
  unfold Concrete.resume, saved. rewrite Hframe. simpl. eauto.
Qed.

(** The state just after a frame has been finished above its two slots. *)
Lemma entered body π up first second below base u ζ κ inner up' kp' :
  let σ := push_continuation π up (sp base) (first :: second :: below) in
  display_layout base up u -> locals_layout below base ζ -> continuation_layout base (sp base) κ ->
  up' + 3 = sp σ -> kp' = sp σ ->
  (from (up' + 3) σ = σ -> continuation_layout σ (up' + 3) (Saved π u ζ κ) ->
   display_layout σ up' inner) ->
  corresponds (State body inner [] (Saved π u ζ κ)) (Concrete.State body up' kp' σ).
Proof.
  intros σ Hu Hζ Hκ Hup -> Hinner. rewrite Hup in Hinner.
  assert (Hframe : from (sp σ) σ = σ) by now apply from_extends.
  assert (Hsaved : continuation_layout σ (sp σ) (Saved π u ζ κ))
    by now econstructor; [exact Hframe | ..].
  auto.
Qed.

Section Instructions.
  Variables (up : Z) (base : store) (u : display) (κ : continuation).
  Hypothesis Hu : display_layout base up u.
  Hypothesis Hκ : continuation_layout base (sp base) κ.

  Let simulated π := forall σ ζ, locals_layout σ base ζ ->
    in_step (State π u ζ κ) (Concrete.State π up (sp base) σ).

  (** Both machines are stuck, since the local stack is too short. *)
  Local Ltac too_few_operands := now destruct (under_locals _ _ Hκ) as [-> | (? & ? & ? & ->)].

  Lemma fetch_in_step l π : simulated (fetch l π).
  Proof.
    intros σ ζ Hζ. unfold in_step. simpl.
    pose proof (find_layout σ l up u (display_grown _ _ _ _ (locals_extends _ _ _ Hζ) Hu)) as Hfind.
    destruct (lookup u l) as [v |].
    - destruct Hfind as (c & -> & Hv). rewrite (value_layout_is_value _ _ _ Hv). auto.
    - destruct (find static_link σ l up) as [c |]; [now rewrite (Hfind c) | reflexivity].
  Qed.

  Lemma operate_in_step o π : simulated (operate o π).
  Proof.
    intros σ ζ Hζ. unfold in_step.
    inversion Hζ as [| σ1 ? c v ζ1 Hright Hζ1]; subst; [too_few_operands |].
    destruct Hright as [σ1 n | |]; [| reflexivity ..].
    inversion Hζ1 as [| σ2 ? c v ζ2 Hleft Hζ2]; subst; [too_few_operands |].
    destruct Hleft as [σ2 m | |]; [| reflexivity ..]. simpl. destruct (binary o m n); auto.
  Qed.

  Lemma brz_in_step a b π : simulated (brz a b π).
  Proof.
    intros σ ζ Hζ. unfold in_step.
    inversion Hζ as [| σ1 ? c v ζ1 Hv Hζ1]; subst; [too_few_operands |]. destruct Hv; simpl; auto.
  Qed.

  Lemma jsr_in_step π : simulated (jsr π).
  Proof.
    intros σ ζ Hζ. unfold in_step.
    inversion Hζ as [| σ1 ? c v ζ1 Hargument Hζ1]; subst; [too_few_operands |].
    inversion Hζ1 as [| σ2 ? d w ζ2 Hcallee Hζ2]; subst; [too_few_operands |].
    destruct Hcallee as [| σ2 link u' body Hu' |]; [reflexivity | | reflexivity].
    split; [reflexivity |].
    apply entered; auto; [unfold push_continuation; rewrite !sp_push; lia .. |].
    intros Hframe _. now econstructor; [exact Hframe | ..].
  Qed.

  Lemma save_cont_in_step π body : simulated (save_cont π body).
  Proof.
    intros σ ζ Hζ. split; [reflexivity |].
    apply entered; auto; [unfold push_continuation; rewrite !sp_push; lia .. |].
    replace (sp σ + 5) with (sp σ + 2 + 3) by lia. intros Hframe Hsaved.
    eapply catch_layout; [exact Hframe | exact Hsaved | eauto using display_grown, locals_extends].
  Qed.

  Lemma rts_in_step : simulated rts.
  Proof.
    intros σ ζ Hζ. unfold in_step.
    pose proof (continuation_grown _ _ _ _ (locals_extends _ _ _ Hζ) Hκ) as Hκ'.
    inversion Hζ as [| σ1 ? c v ζ1 Hv Hζ1]; subst; [too_few_operands |].
    destruct Hv as [σ1 n | |]; [| simpl; now destruct (sp base) ..].
    simpl. destruct κ as [| π' u' ζ' κ'].
    - inversion Hκ'. unfold Concrete.resume, saved. now rewrite from_bottom.
    - destruct (resume_layout Rts _ _ _ _ _ _ n Hκ') as (c & -> & Hc). auto.
  Qed.

  Lemma throw_in_step : simulated throw.
  Proof.
    intros σ ζ Hζ. unfold in_step.
    inversion Hζ as [| σ1 ? c v ζ1 Htarget Hζ1]; subst; [too_few_operands |].
    destruct Htarget as [| | σ1 p π' u' ζ' κ' Hκ']; [reflexivity .. |].
    inversion Hζ1 as [| σ2 ? c v ζ2 Hthrown Hζ2]; subst; [too_few_operands |].
    destruct Hthrown as [σ2 n | |]; [| reflexivity ..]. simpl.
    apply (continuation_grown _ (Continuation p :: Integer n :: σ2)) in Hκ'; [| auto].
    destruct (resume_layout Throw _ _ _ _ _ _ n Hκ') as (c & -> & Hc). auto.
  Qed.
End Instructions.

Lemma corresponds_in_step a c : corresponds a c -> in_step a c.
Proof.
  intros [π up σ base u ζ κ Hu Hζ Hκ]. destruct π.
  - split; auto.
  - now apply fetch_in_step.
  - now apply operate_in_step.
  - now apply brz_in_step.
  - split; eauto 6 using display_grown, locals_extends.
  - now apply jsr_in_step.
  - now apply rts_in_step.
  - now apply save_cont_in_step.
  - now apply throw_in_step.
Qed.

Lemma corresponds_start π : corresponds (Bytecode.start π) (Concrete.start π).
Proof. apply (corresponds_intro π (-1) [] []); constructor. Qed.

Theorem corresponds_step a c r a' : corresponds a c -> Bytecode.step a r a' ->
  exists c', Concrete.step c r c' /\ corresponds a' c'.
Proof.
  intros Hboth%corresponds_in_step Hnext%bytecode_computes. unfold in_step in Hboth.
  rewrite Hnext in Hboth. destruct (Concrete.next c) as [[r' c'] |] eqn:Hlower; [| easy].
  destruct Hboth as [<- Hc']. exists c'. split; [now apply concrete_computes | exact Hc'].
Qed.

Lemma corresponds_end a c : corresponds a c -> Bytecode.next a = None ->
  Concrete.next c = None /\ Concrete.result c = Bytecode.result a.
Proof.
  intros Hboth%corresponds_in_step Hend. unfold in_step in Hboth. rewrite Hend in Hboth.
  now destruct (Concrete.next c).
Qed.

Theorem corresponds_behaviour a c it : corresponds a c ->
  behaves Bytecode.step Bytecode.result a it <-> behaves Concrete.step Concrete.result c it.
Proof.
  apply (same_behaviour bytecode_computes concrete_computes corresponds (fun _ => O)); clear.
  - intros a a' c Hc [r Hstep]. destruct (corresponds_step _ _ _ _ Hc Hstep) as (c' & Hlower & Hc').
    left. exists c'. split; [apply plus_one; now exists r | exact Hc'].
  - intros a c Hc Hend. exists c. split; [apply star_refl | now apply corresponds_end].
Qed.

(** A captured continuation is never the initial one, whose address is 0. *)
Lemma top_not_null a π up kp σ :
  corresponds a (Concrete.State π up kp σ) -> hd_error σ <> Some (Continuation 0).
Proof.
  inversion 1 as [? ? ? base u ζ κ _ Hζ Hκ]; subst. destruct Hζ as [base | σ base c v ζ Hv _].
  - now destruct (under_locals _ _ Hκ) as [-> | (? & ? & ? & ->)].
  - intros [= ->]. inversion Hv as [| | ? ? ? ? ? ? Hcaptured].
    inversion Hcaptured as [| ? ? ? ? ? ? ? ? ? ? ? Hframe]. now rewrite from_bottom in Hframe.
Qed.
