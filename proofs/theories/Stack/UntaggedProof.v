(** The paper's Theorem 5: as long as the abstract machine meets no error, tags are not needed. *)

From Coq Require Import ZArith List Lia.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Stack.Compiler Stack.Bytecode Stack.Store Stack.StoreFacts.
From Lamella Require Import Stack.Assembler Stack.Untagged Stack.Steps Stack.Behaviour.
From Lamella Require Import Stack.LayoutProof Stack.AssemblerProof Stack.StoredProof.
From Lamella Require Stack.Concrete Stack.Stored.
Import ListNotations.

Section Erasure.
  Variable M : list word.

  (** ** The relation *)

  Definition erase_cell (c : cell Z) : Z :=
    match c with
    | Integer n => n
    | Closure up body => pack M up (body + 1)
    | Continuation kp => kp
    | Pointer p => pack M p 0
    | Program next => next
    end.

  Definition erase (l : Stored.state) : Untagged.state :=
    let (ip, up, kp, σ) := l in State ip up kp (map erase_cell σ).

  (** The layout relations without tags: some choice of tags makes the state correspond. *)
  Inductive untagged : Bytecode.state -> Untagged.state -> Prop :=
  | untagged_intro a c l : corresponds a c -> stored M c l -> untagged a (erase l).

  (** ** Fields *)

  Lemma up_field_pack up low : 0 <= low < radix M -> up_field M (pack M up low) = up.
  Proof. intros Hlow. unfold up_field, pack. rewrite Z.div_add_l, Z.div_small; lia. Qed.

  Lemma ip_field_pack up low : 0 <= low < radix M -> ip_field M (pack M up low) = low - 1.
  Proof. intros Hlow. unfold ip_field, pack. rewrite Z.add_comm, Z.mod_add, Z.mod_small; lia. Qed.

  Lemma pointer_field p : up_field M (pack M p 0) = p.
  Proof. apply up_field_pack. unfold radix. lia. Qed.

  (** A closure's address fits its field. *)
  Definition fits (c : cell Z) :=
    match c with Closure _ body => 0 < body + 1 < radix M | _ => True end.

  Lemma zero_erased c : fits c -> is_value c = true -> c <> Continuation 0 ->
    (erase_cell c =? 0) = holds_zero c.
  Proof.
    destruct c as [n | up body | kp | |]; simpl; intros Hfits Hvalue Hnull; try discriminate.
    - now destruct n.
    - apply Z.eqb_neq. intros Hzero. pose proof (ip_field_pack up (body + 1)) as Hfield.
      rewrite Hzero in Hfield. unfold ip_field in Hfield. rewrite Zmod_0_l in Hfield. lia.
    - apply Z.eqb_neq. congruence.
  Qed.

  (** ** A step of the stored-program machine survives erasure *)

  Lemma sp_erased σ : sp (map erase_cell σ) = sp σ.
  Proof. unfold sp. now rewrite map_length. Qed.

  Lemma find_erased σ l up c : Forall fits σ -> find static_link σ l up = Some c ->
    find (link M) (map erase_cell σ) l up = Some (erase_cell c).
  Proof.
    intros Hfits Hfind.
    assert (Hstores : Forall2 (fun c w => fits c /\ w = erase_cell c) σ (map erase_cell σ))
      by (clear Hfind; induction Hfits; simpl; auto).
    apply (alike_find Hstores _ (link M)) in Hfind as (w & Hfound & _ & ->); [exact Hfound |].
    intros [] w outer [Hcell ->] [= <-]; unfold link; simpl in *.
    - rewrite up_field_pack; [reflexivity | lia].
    - now rewrite pointer_field.
  Qed.

  Lemma saved_erased σ k ip up kp below w : saved σ k = Some (ip, up, kp, below) ->
    resume M (map erase_cell σ) k w = Some (State ip up kp (w :: map erase_cell below)).
  Proof.
    unfold saved, resume. replace (from k (map erase_cell σ)) with (map erase_cell (from k σ)).
    - destruct (from k σ) as [| [] [| [] [| [] [| ? [| ? ?]]]]]; intros [= <- <- <- <-].
      simpl. now rewrite !pointer_field.
    - unfold from. rewrite sp_erased, map_length, skipn_map. now destruct (k <=? sp σ).
  Qed.

  Definition packable (l : Stored.state) :=
    let (_, _, _, σ) := l in Forall fits σ /\ hd_error σ <> Some (Continuation 0).

  Lemma step_erased l r l' :
    packable l -> Stored.step M l r l' -> Untagged.step M (erase l) r (erase l').
  Proof.
    intros Hpackable Hstep.
    destruct Hstep as [| ip up kp σ l c | | ip up kp σ c p Hop Harg Hvalue |
                       | ip up kp σ c link body rest Hop Hσ
                       | ip up kp σ n ip' up' kp' σ' Hop Hsaved | ip up kp σ p
                       | ip up kp σ k n ip' up' kp' σ' Hop Hsaved |];
      destruct Hpackable as [Hfits Hnull]; simpl.
    - now apply step_const.
    - apply (step_fetch _ _ _ _ _ l); auto using find_erased.
    - eapply step_operate; eassumption.
    - rewrite <- (zero_erased c (Forall_inv Hfits) Hvalue) by (simpl in Hnull; congruence).
      now apply step_brz.
    - now apply step_close.
    - subst σ. apply Forall_inv_tail, Forall_inv in Hfits. simpl in Hfits.
      replace body with (ip_field M (pack M link (body + 1))) at 2 by (rewrite ip_field_pack; lia).
      rewrite <- sp_erased. now eapply step_jsr.
    - apply step_rts; [exact Hop | exact (saved_erased _ _ _ _ _ _ n Hsaved)].
    - rewrite <- sp_erased. now apply step_save_cont.
    - apply step_throw; [exact Hop | exact (saved_erased _ _ _ _ _ _ n Hsaved)].
    - now apply step_goto.
  Qed.

  Lemma gotos_erased l l' :
    gotos (Stored.step M) l l' -> gotos (Untagged.step M) (erase l) (erase l').
  Proof. apply star_image. inversion 1. now apply step_goto. Qed.

  Lemma corresponds_packable a c l : corresponds a c -> stored M c l -> packable l.
  Proof.
    intros Hc Hl. destruct Hl as [π ip up kp σ τ _ Hstores]. apply top_not_null in Hc. split.
    - clear Hc. induction Hstores as [| c d σ τ Hcell _ IH]; constructor; [| exact IH].
      destruct Hcell as [| link body p Hrange%represents_range | | |]; simpl; auto.
      unfold radix. lia.
    - destruct Hstores as [| c d σ τ [] _]; simpl in *; congruence.
  Qed.

  (** ** Theorem 5 *)

  Theorem untagged_step a w r a' : untagged a w -> Bytecode.step a r a' ->
    exists w1 w2, gotos (Untagged.step M) w w1 /\ Untagged.step M w1 r w2 /\ untagged a' w2.
  Proof.
    intros [a0 c l Hc Hl] Hstep.
    destruct (corresponds_step _ _ _ _ Hc Hstep) as (c' & Hconcrete & Hc').
    destruct (stored_step _ _ _ _ _ Hl Hconcrete) as (l1 & l2 & Hgotos & Hl1 & Hstored & Hl2).
    exists (erase l1), (erase l2). split; [now apply gotos_erased |]. split.
    - exact (step_erased _ _ _ (corresponds_packable _ _ _ Hc Hl1) Hstored).
    - exact (untagged_intro _ _ _ Hc' Hl2).
  Qed.

  Lemma result_erased l n : Stored.result M l = Some n ->
    Untagged.next M (erase l) = None /\ Untagged.result M (erase l) = Some n.
  Proof.
    destruct l as [ip up kp σ]. simpl.
    destruct (word_at M ip) as [[] |], kp; try discriminate. destruct σ as [| [] σ]; intros [= <-].
    simpl. unfold resume. now rewrite from_bottom.
  Qed.

  Theorem untagged_behaviour a w it : untagged a w -> it <> GetsStuck ->
    behaves Bytecode.step Bytecode.result a it ->
    behaves (Untagged.step M) (Untagged.result M) w it.
  Proof.
    assert (Hsimulation :
      simulation (unlabelled Bytecode.step) (unlabelled (Untagged.step M)) untagged).
    { apply plus_simulation. intros a1 a2 w1 Hw [r Hstep].
      destruct (untagged_step _ _ _ _ Hw Hstep) as (w2 & w3 & Hgotos & Hlower & Hw3).
      eauto using gotos_plus. }
    intros Hw Hsafe Hupper. destruct Hupper as [a' [Hstar Hend] | Hdiverges].
    - destruct (simulation_star Hsimulation _ _ _ Hw Hstar) as (w' & Hfollows & Hw').
      destruct Hw' as [a' c l Hc Hl].
      apply (computes_irreducible bytecode_computes) in Hend.
      destruct (Bytecode.result a') as [n |] eqn:Hresult; [| easy].
      destruct (corresponds_end _ _ Hc Hend) as [Hconcrete Hsame].
      destruct (stored_end _ _ _ Hl Hconcrete)
        as (l' & Hgotos%gotos_erased%gotos_star & _ & Hfinal).
      destruct (result_erased l' n) as [Hstops <-]; [congruence |]. apply behaves_ends.
      split; [eauto using star_trans | now apply (computes_irreducible (untagged_computes M))].
    - apply behaves_diverges, (simulation_diverges Hsimulation _ _ Hw Hdiverges).
  Qed.
End Erasure.

Lemma untagged_start π : untagged (assemble π) (Bytecode.start π) Untagged.start.
Proof. exact (untagged_intro _ _ _ _ (corresponds_start π) (stored_start π)). Qed.
