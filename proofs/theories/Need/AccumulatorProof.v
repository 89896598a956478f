(** Proposition 3: the accumulator changes nothing.

    To evaluate an expression with arguments waiting is to evaluate it by the natural semantics, and
    then to apply its result to them. *)

From Coq Require Import List Arith Lia.
From Lamella Require Import Need.Syntax Need.Heap.
From Lamella Require Need.Natural Need.Accumulator.
Import ListNotations.

Lemma combine_enough (xs : list variable) (vs args : list value) :
  length xs <= length vs -> combine xs (vs ++ args) = combine xs vs.
Proof.
  revert vs. induction xs as [| x xs IH]; intros [| v vs] Hlength; simpl in *; try easy.
  rewrite IH; [reflexivity | lia].
Qed.

Lemma skipn_enough n (vs args : list value) :
  n <= length vs -> skipn n (vs ++ args) = skipn n vs ++ args.
Proof. intros Hlength. rewrite skipn_app. now replace (n - length vs) with 0 by lia. Qed.

Lemma call_injective v vs u us : call v vs = call u us -> v = u /\ vs = us.
Proof.
  intros [= Hv Hvs]. split; [exact Hv |]. revert us Hvs.
  induction vs as [| first vs IH]; intros [| other us] [=]; f_equal; auto.
Qed.

Section Proof.
  Context `{Primitives}.
  Notation natural := Natural.evaluates.
  Notation accumulating := Accumulator.evaluates.

  (** Applying the outcome [first] to [args] gives [o], where [calls] evaluates an application. *)
  Definition continues (calls : heap expr -> value -> list value -> heap expr -> outcome -> Prop)
      Γ (first : outcome) (args : list value) Δ o :=
    match first with
    | Normal (Partial q qs) => calls Γ (Pointer q) (qs ++ args) Δ o
    | Normal _ => args = [] /\ Δ = Γ /\ o = first
    | Thrown _ => Δ = Γ /\ o = first
    end.

  Definition natural_call Γ v vs := natural Γ (call v vs).
  Definition accumulating_call Γ v args := accumulating Γ (call v []) args.

  Lemma partial_lacks Γ e Δ q qs : natural Γ e Δ (Normal (Partial q qs)) -> lacks Δ q qs.
  Proof.
    intros Hevaluates. remember (Normal (Partial q qs)) as o eqn:Ho.
    induction Hevaluates; auto; try discriminate; injection Ho; intros; now subst.
  Qed.

  Lemma continues_nothing (calls : heap expr -> value -> list value -> heap expr -> outcome -> Prop)
      Γ e Δ o :
    (forall q qs, lacks Δ q qs -> calls Δ (Pointer q) qs Δ (Normal (Partial q qs))) ->
    natural Γ e Δ o -> continues calls Δ o [] Δ o.
  Proof.
    intros Happ1 Hevaluates. destruct o as [[c vs | l | q qs] | v]; simpl; auto.
    rewrite app_nil_r. eauto using partial_lacks.
  Qed.

  (** ** Completeness *)

  Lemma accumulate Γ v vs args Δ o :
    accumulating Γ (call v vs) args Δ o <-> accumulating Γ (call v []) (vs ++ args) Δ o.
  Proof.
    destruct vs as [| first vs]; [reflexivity |]. split; [| now apply Accumulator.Accum].
    intros Hevaluates. remember (call v (first :: vs)) as e eqn:He.
    destruct Hevaluates; try discriminate. now apply call_injective in He as [-> ->].
  Qed.

  Lemma natural_accumulates Γ e Δ first :
    natural Γ e Δ first ->
    forall args Θ o, continues accumulating_call Δ first args Θ o -> accumulating Γ e args Θ o.
  Proof.
    assert (Halone : forall Γ e Δ o, natural Γ e Δ o -> continues accumulating_call Δ o [] Δ o).
    { intros until o. apply continues_nothing, Accumulator.App1. }
    induction 1 as
      [ Γ c vs | Γ v l Hresolve | Γ p vs Hlacks | Γ p vs xs e Δ first Hfind Hlength _ IH
      | Γ p vs xs e Δ q qs Δ' first Hfind Hlength _ IHbody _ IHrest
      | Γ p e Δ w Hfind Hsaturated Hbody IHbody
      | Γ p vs e Δ q qs Δ' first Hfind Hbody IHbody _ IHrest
      | Γ bs e ρ Δ first Hρ _ IH
      | Γ e z alts Δ w Δ' ρ body Δ'' first Hscrutinee IHscrutinee Hbranch _ IHbody
      | Γ op vs v Δ Δ' first Hperform _ IH | Γ v | Γ v h Δ w Hguarded IHguarded
      | Γ v h Δ thrown Δ' first Hguarded IHguarded _ IHhandler
      | Γ p vs xs e Δ thrown Hfind Hlength _ IHbody
      | Γ p vs e Δ thrown Hfind Hbody IHbody | Γ e z alts Δ thrown Hscrutinee IHscrutinee ];
      intros args Θ o Hthen.
    - destruct Hthen as (-> & -> & ->). apply Accumulator.Con.
    - destruct Hthen as (-> & -> & ->). now apply Accumulator.Lit.
    - now apply accumulate.
    - apply accumulate. eapply Accumulator.App25; [exact Hfind | rewrite app_length; lia |].
      rewrite combine_enough, skipn_enough, skipn_all2 by lia. now apply IH.
    - apply accumulate. eapply Accumulator.App25; [exact Hfind | rewrite app_length; lia |].
      rewrite combine_enough, skipn_enough by lia. apply IHbody. simpl.
      rewrite app_assoc. apply -> accumulate. auto.
    - destruct w; try discriminate; destruct Hthen as (-> & -> & ->); eauto using Accumulator.App4.
    - apply accumulate. eapply Accumulator.App5; eauto. rewrite app_assoc. apply -> accumulate. auto.
    - eauto using Accumulator.Letrec.
    - eapply Accumulator.Case; eauto.
    - eauto using Accumulator.Prim.
    - destruct Hthen as (-> & ->). apply Accumulator.Raise.
    - destruct w; [| | eapply Accumulator.CatchApp; now eauto];
        destruct Hthen as (-> & -> & ->); eauto using Accumulator.Catch.
    - eapply Accumulator.Handle; eauto. apply -> (accumulate Δ h [thrown]). auto.
    - apply accumulate. eapply Accumulator.App25; [exact Hfind | rewrite app_length; lia |].
      rewrite combine_enough by lia. now apply IHbody.
    - destruct Hthen as (-> & ->). apply accumulate. eauto using Accumulator.UpdateRaise.
    - destruct Hthen as (-> & ->). eauto using Accumulator.CaseRaise.
  Qed.

  Theorem complete Γ e Δ o : natural Γ e Δ o -> accumulating Γ e [] Δ o.
  Proof.
    intros Hevaluates. apply (natural_accumulates _ _ _ _ Hevaluates).
    eapply continues_nothing; [apply Accumulator.App1 | exact Hevaluates].
  Qed.

  (** ** Soundness *)

  Definition applied Γ e args Θ o :=
    exists Δ first, natural Γ e Δ first /\ continues natural_call Δ first args Θ o.

  Lemma lacks_normal Γ q qs Δ o :
    lacks Γ q qs -> natural Γ (call (Pointer q) qs) Δ o -> Δ = Γ /\ o = Normal (Partial q qs).
  Proof.
    intros (params & body & Hfunction & Hfew) Hevaluates.
    remember (call (Pointer q) qs) as e eqn:He.
    destruct Hevaluates as [| Γ v l Hresolve | | Γ p vs xs | Γ p vs xs | | | | | | | | | Γ p vs xs | |];
      try discriminate; apply call_injective in He as [Hq <-]; try injection Hq as ->;
      try congruence; try (assert (xs = params) as -> by congruence; lia).
    - subst v. simpl in Hresolve. now rewrite Hfunction in Hresolve.
    - easy.
  Qed.

  Lemma applied_nothing Γ e Δ o : applied Γ e [] Δ o <-> natural Γ e Δ o.
  Proof.
    split.
    - intros (Θ & first & Hfirst & Hthen).
      destruct first as [[c vs | l | q qs] | v]; simpl in Hthen; try now intuition subst.
      rewrite app_nil_r in Hthen.
      now destruct (lacks_normal _ _ _ _ _ (partial_lacks _ _ _ _ _ Hfirst) Hthen) as [-> ->].
    - intros Hevaluates. exists Δ, o. split; [exact Hevaluates |].
      eapply continues_nothing; [apply Natural.App1 | exact Hevaluates].
  Qed.

  (** The rules [App2], [App3] and [App3Raise] as one. *)
  Lemma enter_body Γ p vs xs e Δ o :
    find Γ p = Some (Lambda xs e) -> length xs <= length vs ->
    applied Γ (instantiate (combine xs vs) e) (skipn (length xs) vs) Δ o ->
    natural Γ (call (Pointer p) vs) Δ o.
  Proof.
    intros Hfind [Hless | Hequal]%Nat.lt_eq_cases Happlied.
    - destruct Happlied as (Θ & first & Hfirst & Hthen).
      assert (Hsome : skipn (length xs) vs <> []).
      { intros Hnone%(f_equal (@length _)). rewrite skipn_length in Hnone. simpl in Hnone. lia. }
      destruct first as [[c us | l | q qs] | v]; try now destruct Hthen.
      + eapply Natural.App3; eauto.
      + destruct Hthen as [-> ->]. eauto using Natural.App3Raise.
    - rewrite skipn_all2, applied_nothing in Happlied by lia. eauto using Natural.App2.
  Qed.

  (** An application may be made in two parts. *)
  Lemma split_call Γ e Δ o :
    natural Γ e Δ o -> forall v vs args, e = call v (vs ++ args) -> applied Γ (call v vs) args Δ o.
  Proof.
    intros Hevaluates.
    assert (Hfew : forall Γ p xs e vs args Δ o,
      find Γ p = Some (Lambda xs e) -> length vs < length xs ->
      natural Γ (call (Pointer p) (vs ++ args)) Δ o -> applied Γ (call (Pointer p) vs) args Δ o).
    { intros Γ' p xs body vs **. exists Γ', (Normal (Partial p vs)).
      split; [apply Natural.App1; now exists xs, body | assumption]. }
    induction Hevaluates as
      [ Γ c us | Γ u l Hresolve | Γ p us Hlacks | Γ p us xs e Δ o Hfind Hlength Hbody _
      | Γ p us xs e Δ q qs Θ o Hfind Hlength Hbody _ Hrest IHrest
      | Γ p e Δ w Hfind Hsaturated Hbody _ | Γ p us e Δ q qs Θ o Hfind Hbody _ _ IHrest
      | | | Γ op us | | | | Γ p us xs e Δ thrown Hfind Hlength Hbody _
      | Γ p us e Δ thrown Hfind Hbody _ | ];
      intros function vs args Hcall; try discriminate; apply call_injective in Hcall as [<- Hargs].
    - symmetry in Hargs. apply app_eq_nil in Hargs as [-> ->].
      now apply applied_nothing, Natural.Lit.
    - subst us. pose proof Hlacks as (xs & e & Hfind & Hlength). rewrite app_length in Hlength.
      eapply Hfew; [exact Hfind | lia | now apply Natural.App1].
    - subst us. destruct args as [| arg args].
      + rewrite app_nil_r in *. apply applied_nothing. eauto using Natural.App2.
      + eapply Hfew; eauto using Natural.App2. rewrite app_length in Hlength. simpl in Hlength. lia.
    - subst us. destruct (Nat.lt_ge_cases (length vs) (length xs)) as [Hless | Henough].
      + eapply Hfew; eauto using Natural.App3.
      + rewrite combine_enough in Hbody by exact Henough.
        destruct (IHrest (Pointer q) (qs ++ skipn (length xs) vs) args) as (Δ' & first & Hfirst & Hthen).
        { now rewrite skipn_enough, app_assoc. }
        exists Δ', first. split; [| exact Hthen].
        eapply enter_body; eauto. now exists Δ, (Normal (Partial q qs)).
    - symmetry in Hargs. apply app_eq_nil in Hargs as [-> ->].
      apply applied_nothing. eauto using Natural.App4.
    - subst us. destruct (IHrest (Pointer q) (qs ++ vs) args) as (Δ' & first & Hfirst & Hthen).
      { now rewrite app_assoc. }
      exists Δ', first. eauto using Natural.App5.
    - subst us. destruct (Nat.lt_ge_cases (length vs) (length xs)) as [Hless | Henough].
      + eapply Hfew; eauto using Natural.App3Raise.
      + rewrite combine_enough in Hbody by exact Henough.
        exists Δ, (Thrown thrown). split; [| easy].
        eapply enter_body; eauto. now exists Δ, (Thrown thrown).
    - exists (abandon Δ p thrown), (Thrown thrown). split; [eauto using Natural.UpdateRaise | easy].
  Qed.

  (** For a lone value the induction needs more: that the whole application evaluates. *)
  Definition means Γ e args Δ o :=
    match e with
    | EApply (Val v) [] => natural Γ (call v args) Δ o
    | _ => applied Γ e args Δ o
    end.

  Lemma means_applied Γ e args Δ o : means Γ e args Δ o -> applied Γ e args Δ o.
  Proof.
    destruct e as [[x | v] [| a atoms] | | | | | |]; auto.
    intros Hcall. now apply (split_call _ _ _ _ Hcall v []).
  Qed.

  Lemma means_natural Γ e Δ o : means Γ e [] Δ o -> natural Γ e Δ o.
  Proof. now intros Happlied%means_applied%applied_nothing. Qed.

  (** A last premise, as in [Letrec], passes the arguments on. *)
  Lemma applied_premise Γ e Γ' e' args Δ o :
    (forall Θ first, natural Γ' e' Θ first -> natural Γ e Θ first) ->
    applied Γ' e' args Δ o -> applied Γ e args Δ o.
  Proof. intros Hrule (Θ & first & Hfirst & Hthen). exists Θ, first. auto. Qed.

  Lemma accumulating_means Γ e args Δ o : accumulating Γ e args Δ o -> means Γ e args Δ o.
  Proof.
    induction 1 as
      [ Γ c vs | Γ v l Hresolve | Γ v vs args Δ o Hsome _ IH | Γ p args Hlacks
      | Γ p args xs e Δ o Hfind Hlength _ IH | Γ p e Δ w Hfind Hsaturated _ IHbody
      | Γ p args e Δ q qs Θ o Hfind _ IHbody _ IHrest | Γ bs e args ρ Δ o Hρ _ IH
      | Γ e z alts args Δ w Δ' ρ body Θ o _ IHscrutinee Hbranch _ IHbody
      | Γ op vs args v Δ Θ o Hperform _ IH | Γ v args | Γ v h Δ w Hsaturated _ IHguarded
      | Γ v h args Δ q qs Θ o _ IHguarded _ IHrest | Γ v h args Δ thrown Θ o _ IHguarded _ IHhandler
      | Γ p args e Δ thrown Hfind _ IHbody | Γ e z alts args Δ thrown _ IHscrutinee ].
    - apply applied_nothing, Natural.Con.
    - now apply Natural.Lit.
    - destruct vs as [| first vs]; [easy |]. exact (split_call _ _ _ _ IH v (first :: vs) args eq_refl).
    - now apply Natural.App1.
    - eapply enter_body; eauto using means_applied.
    - eapply Natural.App4; eauto using means_natural.
    - eapply Natural.App5; eauto using means_natural.
    - eapply applied_premise, means_applied, IH. eauto using Natural.Letrec.
    - eapply applied_premise, means_applied, IHbody. eauto using Natural.Case, means_natural.
    - eapply applied_premise, means_applied, IH. eauto using Natural.Prim.
    - exists Γ, (Thrown v). split; [apply Natural.Raise | easy].
    - now apply applied_nothing, Natural.Catch.
    - exists Δ, (Normal (Partial q qs)). split; [now apply Natural.Catch | exact IHrest].
    - eapply applied_premise, (split_call _ _ _ _ IHhandler h [thrown] args eq_refl).
      intros Θ' first. exact (Natural.Handle _ _ _ _ _ _ _ IHguarded).
    - eapply Natural.UpdateRaise; eauto using means_natural.
    - exists Δ, (Thrown thrown). split; [now apply Natural.CaseRaise, means_natural | easy].
  Qed.

  Theorem sound Γ e Δ o : accumulating Γ e [] Δ o -> natural Γ e Δ o.
  Proof. auto using means_natural, accumulating_means. Qed.
End Proof.
