(** The relation between addresses and programs of the paper's section 8, and the correctness of
    the assembler, which the paper leaves open. *)

From Coq Require Import ZArith List Lia.
From Lamella Require Import Stack.Syntax Stack.Compiler Stack.Assembler.
Import ListNotations.

Section Programs.
  Variable M : list word.
  Notation "'M[' p ']=' w" := (word_at M p = Some w) (at level 70).

  (** M ⊨P p ≃ π *)
  Inductive represents : Z -> code -> Prop :=
  | represents_const p n π :
      M[p]= OpConst -> M[p + 1]= WInteger n -> represents (p + 2) π -> represents p (const n π)
  | represents_fetch p l π :
      M[p]= OpFetch -> M[p + 1]= WLocation l -> represents (p + 2) π -> represents p (fetch l π)
  | represents_operate p o π :
      M[p]= OpOperate o -> represents (p + 1) π -> represents p (operate o π)
  | represents_brz p q a b π : M[p]= OpBrz -> M[p + 1]= WTarget q ->
      represents q (graft a π) -> represents (p + 2) (graft b π) -> represents p (brz a b π)
  | represents_close p q body π : M[p]= OpClose -> M[p + 1]= WTarget q ->
      represents q body -> represents (p + 2) π -> represents p (close body π)
  | represents_jsr p π : M[p]= OpJsr -> represents (p + 1) π -> represents p (jsr π)
  | represents_rts p : M[p]= OpRts -> represents p rts
  | represents_save_cont p q π body : M[p]= OpSaveCont -> M[p + 1]= WTarget q ->
      represents q π -> represents (p + 2) body -> represents p (save_cont π body)
  | represents_throw p : M[p]= OpThrow -> represents p throw
  | represents_goto p q π : M[p]= OpGoto -> M[p + 1]= WTarget q -> represents q π -> represents p π.

  Lemma word_at_range p w : M[p]= w -> 0 <= p < Z.of_nat (length M).
  Proof.
    unfold word_at. destruct (Z.ltb_spec p 0) as [| Hp]; [discriminate |]. intros Hword.
    assert (Hless : (Z.to_nat p < length M)%nat) by (apply nth_error_Some; congruence). lia.
  Qed.

  Lemma represents_range p π : represents p π -> 0 <= p < Z.of_nat (length M).
  Proof. destruct 1; eapply word_at_range; eassumption. Qed.

  (** M holds these words from [p] on. *)
  Fixpoint placed (p : Z) (words : list word) :=
    match words with
    | [] => True
    | w :: words => M[p]= w /\ placed (p + 1) words
    end.

  Lemma placed_app first second : forall p,
    placed p (first ++ second) -> placed p first /\ placed (p + Z.of_nat (length first)) second.
  Proof.
    induction first as [| w first IH]; intros p.
    - simpl. now rewrite Z.add_0_r.
    - intros [Hword [Hfirst Hsecond]%IH]. repeat split; auto.
      now replace (p + Z.of_nat (length (w :: first))) with (p + 1 + Z.of_nat (length first))
        by (simpl length; lia).
  Qed.

  Lemma placed_operand p opcode operand words : placed p (opcode :: operand :: words) ->
    M[p]= opcode /\ M[p + 1]= operand /\ placed (p + 2) words.
  Proof. simpl. now replace (p + 1 + 1) with (p + 2) by lia. Qed.

  Lemma emit_length π : forall e join p, Z.of_nat (length (emit π e join p)) = size π e.
  Proof.
    induction π as [n π IH | l π IH | o π IH | a IHa b IHb π IH | body IHbody π IH | π IH |
                    | π IH body IHbody |]; intros e join p; cbn [emit size length];
      rewrite ?app_length, ?Nat2Z.inj_succ, ?Nat2Z.inj_add, ?IH, ?IHa, ?IHb, ?IHbody; try lia.
    now destruct e.
  Qed.

  Lemma placed_block π e join p words : placed p (emit π e join p ++ words) ->
    placed p (emit π e join p) /\ placed (p + size π e) words.
  Proof. intros Hplaced%placed_app. now rewrite emit_length in Hplaced. Qed.

  Lemma graft_rts π : graft π rts = π.
  Proof. induction π; simpl; congruence. Qed.

  (** A block that ends at [after] goes on to [rest], by the exit [e]. *)
  Definition leads_to (e : exit) (join after : Z) (rest : code) :=
    match e with
    | Returns => rest = rts
    | Jumps => represents join rest
    | Continues => represents join rest /\ join = after
    end.

  Lemma emit_represents π : forall e join p after rest,
    placed p (emit π e join p) -> leads_to e join after rest -> after = p + size π e ->
    represents p (graft π rest).
  Proof.
    induction π as [n π IH | l π IH | o π IH | a IHa b IHb π IH | body IHbody π IH | π IH |
                    | π IH body IHbody |]; intros e join p after rest; cbn [emit size graft].
    - intros (Hop & Hn & Hπ)%placed_operand Hexit Hafter.
      apply represents_const; auto. apply (IH _ _ _ _ _ Hπ Hexit). lia.
    - intros (Hop & Hl & Hπ)%placed_operand Hexit Hafter.
      apply represents_fetch; auto. apply (IH _ _ _ _ _ Hπ Hexit). lia.
    - intros [Hop Hπ] Hexit Hafter.
      apply represents_operate; auto. apply (IH _ _ _ _ _ Hπ Hexit). lia.
    - intros (Hop & Hq & [Hb [Ha Hπ]%placed_block]%placed_block)%placed_operand Hexit Hafter.
      pose proof (IH _ _ _ _ _ Hπ Hexit ltac:(lia)) as Hjoin.
      apply (represents_brz _ _ _ _ _ Hop Hq).
      + now eapply (IHa _ _ _ _ _ Ha).
      + now eapply (IHb _ _ _ _ _ Hb).
    - intros (Hop & Hq & [Hπ Hbody]%placed_block)%placed_operand Hexit _.
      apply (represents_close _ _ _ _ Hop Hq).
      + rewrite <- (graft_rts body). now eapply (IHbody _ _ _ _ _ Hbody).
      + eapply (IH _ _ _ _ _ Hπ); [| reflexivity]. destruct e; apply Hexit.
    - intros [Hop Hπ] Hexit Hafter.
      apply represents_jsr; auto. apply (IH _ _ _ _ _ Hπ Hexit). lia.
    - destruct e; simpl.
      + intros [Hop _] -> _. now apply represents_rts.
      + intros (Hop & Hq & _) Hjoin _. now apply (represents_goto _ _ _ Hop Hq).
      + intros _ [Hjoin ->] ->. now rewrite Z.add_0_r in Hjoin.
    - intros (Hop & Hq & [Hbody Hπ]%placed_block)%placed_operand Hexit Hafter.
      apply (represents_save_cont _ _ _ _ Hop Hq).
      + apply (IH _ _ _ _ _ Hπ Hexit). lia.
      + rewrite <- (graft_rts body). now eapply (IHbody _ _ _ _ _ Hbody).
    - intros [Hop _] _ _. now apply represents_throw.
  Qed.
End Programs.

Lemma placed_whole words : forall before, placed (before ++ words) (Z.of_nat (length before)) words.
Proof.
  induction words as [| w words IH]; intros before; split.
  - unfold word_at. destruct (Z.ltb_spec (Z.of_nat (length before)) 0); [lia |].
    now rewrite Nat2Z.id, nth_error_app2, Nat.sub_diag.
  - specialize (IH (before ++ [w])). now rewrite <- app_assoc, app_length, Nat2Z.inj_add in IH.
Qed.

Theorem assemble_represents π : represents (assemble π) 0 π.
Proof.
  rewrite <- (graft_rts π) at 2.
  now eapply (emit_represents _ π Returns 0 0); [apply (placed_whole _ []) | ..].
Qed.
