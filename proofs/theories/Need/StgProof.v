(** Section 4.5: the STG machine is the D-CPS machine with some rules merged and others split. *)

From Coq Require Import List Arith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Need.Syntax Need.Heap Need.Dcps Need.DcpsProof Need.Stg.
From Lamella Require Need.Environment.
Import ListNotations.

Section Proof.
  Context `{Primitives}.
  #[local] Hint Constructors derives : core.
  Notation evaluates := Environment.evaluates.
  Notation runs := (star (unlabelled step)).

  Theorem next_computes : computes step next.
  Proof.
    intros s r s'. split.
    - destruct 1; unfold next, next_eval, next_enter, next_partial, next_branch;
        follow_premises; reflexivity.
    - unfold next, next_eval, next_enter, next_partial, next_branch, option_map.
      intros Hnext. follow_cases Hnext. all: now econstructor; unfold lacks; eauto.
  Qed.

  (** ** Soundness *)

  Definition decode (s : state) : Dcps.state :=
    let '(Γ, instruction, stack) := s in
    (Γ, match instruction with
        | Eval e σ args => E e σ args
        | Enter v args => applied v args
        | Return w => A (Normal w)
        | Unwind v => A (Thrown v)
        | Halted w => Dcps.Halted w
        end, stack).

  (** It does not matter when a variable is looked up. *)
  Lemma derives_variable Δ o Γ x σ v args S :
    value_of σ x = Some v ->
    derives Δ o (Γ, applied v args, S) -> derives Δ o (Γ, E (EApply x []) σ args, S).
  Proof.
    intros Hx Hderives. inversion Hderives; subst; try contradiction.
    all: match goal with Hv : value_of [] (Val _) = Some _ |- _ => injection Hv as -> end.
    all: eauto.
  Qed.

  Lemma step_derives Δ o s r s' : step s r s' -> gives Δ o (decode s') -> derives Δ o (decode s).
  Proof.
    intros Hstep [Hderives | (w & -> & Hfinal)].
    - destruct Hstep as [Γ x atoms σ v vs args S Hx Hvs | | | | | | | | | | | | | | | | | | | |];
        cbn [decode] in *.
      + destruct atoms; [injection Hvs as <-; eapply derives_variable | eapply derives_Accum];
          eassumption || discriminate.
      + eapply derives_App25; [reflexivity | eassumption ..].
      + eapply derives_Letrec; eassumption.
      + apply derives_Case, Hderives.
      + eapply derives_Con; eassumption.
      + eapply derives_Match; eassumption.
      + eapply derives_App45; [reflexivity | eassumption ..].
      + apply derives_App4, derives_quote; assumption.
      + eapply derives_App1, derives_App5; [reflexivity | assumption ..].
      + eapply derives_App1, derives_Match; [reflexivity | eassumption ..].
      + eapply derives_App1, derives_CatchApp; [reflexivity | assumption ..].
      + inversion Hderives.
      + inversion Hderives.
      + eapply derives_Lit; [reflexivity | eassumption ..].
      + eapply derives_Prim; eassumption.
      + eapply derives_Raise; eassumption.
      + eapply derives_Catch; eassumption.
      + apply derives_CatchCon; assumption.
      + apply derives_Handle, Hderives.
      + apply derives_UpdateRaise, Hderives.
      + apply derives_CaseRaise, Hderives.
    - destruct Hstep; try discriminate; injection Hfinal as -> <-.
      + eapply derives_App1; [reflexivity | assumption | apply derives_Halt].
      + apply derives_Halt.
  Qed.

  Lemma runs_gives Δ o s : runs s (final Δ o) -> gives Δ o (decode s).
  Proof.
    intros Hrun. remember (final Δ o) as last eqn:Hlast.
    induction Hrun as [s | s s' s'' [r Hstep] _ IH].
    - subst s. destruct o as [w | v]; [apply (final_gives Δ (Normal w)) | apply (final_gives Δ (Thrown v))].
    - left. eauto using step_derives.
  Qed.

  Theorem sound Γ e σ args Δ o : runs (Γ, Eval e σ args, []) (final Δ o) -> evaluates Γ e σ args Δ o.
  Proof.
    intros [Hderives | (w & -> & Hfinal)]%runs_gives; [now apply derives_evaluates | discriminate].
  Qed.

  (** ** Completeness *)

  (** The instruction for a judgement, and for its result. *)
  Definition before e σ args :=
    match e with
    | EApply x [] => match value_of σ x with Some v => Enter v args | None => Eval e σ args end
    | _ => Eval e σ args
    end.

  Definition after (o : outcome) :=
    match o with
    | Normal (Partial q qs) => Enter (Pointer q) qs
    | Normal w => Return w
    | Thrown v => Unwind v
    end.

  Lemma by_rule s r s' s'' : step s r s' -> runs s' s'' -> runs s s''.
  Proof. intros Hstep. apply star_step. now exists r. Qed.

  Lemma from_eval Γ e σ args S last :
    runs (Γ, before e σ args, S) last -> runs (Γ, Eval e σ args, S) last.
  Proof.
    destruct e as [x [| a atoms] | | | | | |]; auto. simpl.
    destruct (value_of σ x) as [v |] eqn:Hx; auto. now eapply by_rule, (step_Accum _ _ [] _ _ []).
  Qed.

  Lemma partial_lacks Γ e σ args Δ q qs : evaluates Γ e σ args Δ (Normal (Partial q qs)) -> lacks Δ q qs.
  Proof.
    intros Hevaluates. remember (Normal (Partial q qs)) as o eqn:Ho.
    induction Hevaluates; auto; try discriminate; injection Ho; intros; now subst.
  Qed.

  Lemma evaluates_runs Γ e σ args Δ o :
    evaluates Γ e σ args Δ o ->
    forall S last, runs (Δ, after o, S) last -> runs (Γ, before e σ args, S) last.
  Proof.
    induction 1 as
      [ Γ c atoms σ vs Hvs | Γ x σ v l Hx Hresolve | Γ x atoms σ v vs args Δ o Hsome Hx Hvs _ IH
      | Γ x σ p args Hx Hlacks | Γ x σ p args xs e τ Δ o Hx Hfind Hlength _ IH
      | Γ x σ p e τ Δ w Hx Hfind Hsaturated _ IHbody
      | Γ x σ p args e τ Δ q qs Θ o Hx Hfind Hbody IHbody _ IHrest | Γ bs e σ args σ' Δ o Hσ _ IH
      | Γ e z alts σ args Δ w Δ' ρ body Θ o Hscrutinee IHscrutinee Hbranch _ IHbody
      | Γ op atoms σ vs args v Δ Θ o Hvs Hperform _ IH | Γ x σ v args Hx
      | Γ x y σ v h Δ w Hx Hy Hsaturated _ IHguarded
      | Γ x y σ v h args Δ q qs Θ o Hx Hy Hguarded IHguarded _ IHrest
      | Γ x y σ v h args Δ thrown Θ o Hx Hy _ IHguarded _ IHhandler
      | Γ x σ p args e τ Δ thrown Hx Hfind _ IHbody | Γ e z alts σ args Δ thrown _ IHscrutinee ];
      intros S last Hrest; cbn [before]; rewrite ?Hx.
    - eauto using by_rule, step_Con.
    - eauto using by_rule, step_Lit.
    - destruct atoms; [easy |]. eapply by_rule; [apply step_Accum; eassumption | now apply IH].
    - exact Hrest.
    - eapply by_rule, from_eval, IH, Hrest. eauto using step_App25.
    - eapply by_rule, from_eval, IHbody; [eauto using step_App45 |].
      destruct w; try discriminate; (eapply by_rule, Hrest; now apply step_App4Con).
    - eapply by_rule, from_eval, IHbody; [eauto using step_App45 |].
      eapply by_rule, IHrest, Hrest. eapply step_App1App5, partial_lacks, Hbody.
    - eapply by_rule, from_eval, IH, Hrest. now apply step_Letrec.
    - eapply by_rule, from_eval, IHscrutinee; [apply step_Case |].
      destruct w; eapply by_rule, from_eval, IHbody, Hrest;
        [apply step_Match .. | apply step_App1Match]; eauto using partial_lacks.
    - eapply by_rule, IH, Hrest. eapply step_Prim; eassumption.
    - eauto using by_rule, step_Raise.
    - eapply by_rule, IHguarded; [apply step_Catch; eassumption |].
      destruct w; try discriminate; (eapply by_rule, Hrest; now apply step_CatchCon).
    - eapply by_rule, IHguarded; [apply step_Catch; eassumption |].
      eapply by_rule, IHrest, Hrest. eapply step_App1Catch, partial_lacks, Hguarded.
    - eapply by_rule, IHguarded; [apply step_Catch; eassumption |].
      eapply by_rule, IHhandler, Hrest. apply step_Handle.
    - eapply by_rule, from_eval, IHbody; [eauto using step_App45 |].
      eapply by_rule, Hrest. apply step_UpdateRaise.
    - eapply by_rule, from_eval, IHscrutinee; [apply step_Case |].
      eapply by_rule, Hrest. apply step_CaseRaise.
  Qed.

  Theorem complete Γ e σ args Δ o :
    evaluates Γ e σ args Δ o -> runs (Γ, Eval e σ args, []) (final Δ o).
  Proof.
    intros Hevaluates. apply from_eval, (evaluates_runs _ _ _ _ _ _ Hevaluates).
    destruct o as [[c vs | l | q qs] | v]; [| | | apply star_refl]; eapply by_rule, star_refl.
    - apply step_HaltCon.
    - apply step_HaltCon.
    - eapply step_App1Halt, partial_lacks, Hevaluates.
  Qed.
End Proof.
