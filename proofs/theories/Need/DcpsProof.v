(** Propositions 7 and 8: the stack of the D-CPS semantics holds the premises that are still to be
    derived, and its rules are the transitions of a machine. *)

From Coq Require Import List Arith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Need.Syntax Need.Heap Need.SyntaxProof Need.Dcps.
From Lamella Require Need.Environment.
Import ListNotations.

Section Resolve.
  Context `{Primitives} (Γ : heap closure).

  Lemma resolve_pointer v p : resolve Γ v = Pointer p -> v = Pointer p.
  Proof. destruct v as [q | l]; simpl; [destruct (find Γ q) as [[] |] |]; congruence. Qed.
End Resolve.

(** Proves that a rule's step is what a step function gives, by rewriting with its premises. *)
Ltac follow_premises :=
  repeat match goal with
  | Hlacks : lacks _ _ _ |- _ => destruct Hlacks as (? & [? ?] & ? & ?%Nat.ltb_lt)
  | Hlength : _ <= _ |- _ => apply Nat.ltb_ge in Hlength
  | Hsome : ?atoms <> [] |- _ => destruct atoms; [contradiction | clear Hsome]
  | Hequal : ?left = _ |- context [?left] => rewrite Hequal
  | |- _ => progress cbn [resolve option_map values_of]
  end.

(** Splits a hypothesis [next s = Some _] into the cases of the step function. *)
Ltac follow_cases Hnext :=
  repeat match type of Hnext with
  | context [match ?tested with _ => _ end] =>
      lazymatch tested with
      | context [match _ with _ => _ end] => fail
      | _ => destruct tested eqn:?; try discriminate Hnext
      end
  end;
  injection Hnext as <- <-;
  repeat match goal with
  | Hresolve : resolve _ _ = Pointer _ |- _ => apply resolve_pointer in Hresolve
  | Htest : (_ <? _) = true |- _ => apply Nat.ltb_lt in Htest
  | Htest : (_ <? _) = false |- _ => apply Nat.ltb_ge in Htest
  end;
  subst.

Section Proof.
  Context `{Primitives}.
  Notation evaluates := Environment.evaluates.
  #[local] Hint Constructors derives Environment.evaluates : core.

  Theorem next_computes : computes step next.
  Proof.
    intros s r s'. split.
    - destruct 1; unfold next, next_evaluate, next_variable; follow_premises; try reflexivity.
      all: now destruct w.
    - unfold next, next_evaluate, next_variable, option_map. intros Hnext. follow_cases Hnext.
      all: now econstructor; unfold lacks; eauto.
  Qed.

  (** ** Proposition 7 *)

  Lemma derives_quote Δ o Γ w S :
    saturated w = true -> derives Δ o (Γ, A (Normal w), S) -> derives Δ o (Γ, E (quote w) [] [], S).
  Proof.
    destruct w; intros Hsaturated Hderives; [| | discriminate].
    - eapply derives_Con; [apply values_of_closed | exact Hderives].
    - now eapply derives_Lit.
  Qed.

  Lemma evaluates_derives Γ e σ args Δ first :
    evaluates Γ e σ args Δ first ->
    forall Θ o S, derives Θ o (Δ, A first, S) -> derives Θ o (Γ, E e σ args, S).
  Proof. induction 1; intros; unfold applied; eauto 6 using derives_quote. Qed.

  (** The premises that a frame stands for: [resumes k Γ first Δ o] if they take [first] to [o]. *)
  Definition resumes (k : frame) Γ (first : outcome) Δ (o : outcome) :=
    match k, first with
    | ALT z alts σ args, Normal w =>
        exists Γ' ρ body, branch Γ z alts w = Some (Γ', ρ, body) /\ evaluates Γ' body (ρ ++ σ) args Δ o
    | UPD p args, Normal (Partial q qs) =>
        evaluates (update Γ p (Partial q qs)) (call (Pointer q) []) [] (qs ++ args) Δ o
    | CATCH _ args, Normal (Partial q qs) => evaluates Γ (call (Pointer q) []) [] (qs ++ args) Δ o
    | CATCH h args, Thrown v => evaluates Γ (call h []) [] (v :: args) Δ o
    | UPD p args, Normal w => args = [] /\ Δ = update Γ p w /\ o = first
    | CATCH _ args, Normal _ => args = [] /\ Δ = Γ /\ o = first
    | UPD p _, Thrown v => Δ = abandon Γ p v /\ o = first
    | ALT _ _ _ _, Thrown _ => Δ = Γ /\ o = first
    end.

  Fixpoint unwinds (stack : list frame) Γ first Θ o :=
    match stack with
    | [] => Γ = Θ /\ first = o
    | k :: stack => exists Δ second, resumes k Γ first Δ second /\ unwinds stack Δ second Θ o
    end.

  Definition means Θ o (s : state) :=
    match s with
    | (Γ, E e σ args, stack) => exists Δ first, evaluates Γ e σ args Δ first /\ unwinds stack Δ first Θ o
    | (Γ, A first, stack) => unwinds stack Γ first Θ o
    | (_, Halted _, _) => False
    end.

  Lemma evaluates_quote Γ w Δ o :
    saturated w = true -> evaluates Γ (quote w) [] [] Δ o -> Δ = Γ /\ o = Normal w.
  Proof.
    destruct w as [c vs | l |]; intros Hsaturated Hevaluates; [| | discriminate];
      inversion Hevaluates; subst; simpl in *; try easy.
    - rewrite values_of_closed in *. split; congruence.
    - assert (v = Literal l) as -> by congruence. simpl in *. split; congruence.
  Qed.

  Lemma derives_means Θ o s : derives Θ o s -> means Θ o s.
  Proof.
    induction 1 as
      [ | | | | | | Γ x σ p args e τ S Hx Hfind _ IH | Γ w p S Hsaturated _ IH | |
      | Γ e z alts σ args S _ IH | | | | Γ x y σ v h args S Hx Hy _ IH | Γ w h S Hsaturated _ IH
      | | | | ]; cbn [means applied unwinds] in *.
    7: { destruct IH as (Δ & first & Hbody & Δ' & second & Hresumes & Hrest).
         exists Δ', second. split; [| exact Hrest].
         destruct first as [[] |]; simpl in Hresumes; intuition subst;
           eauto using Environment.App4, Environment.App5, Environment.UpdateRaise. }
    7: { destruct IH as (Δ & first & [-> ->]%evaluates_quote & Hrest); [| exact Hsaturated].
         exists (update Γ p w), (Normal w). now destruct w. }
    9: { destruct IH as (Δ & first & Hscrutinee & Δ' & second & Hresumes & Hrest).
         exists Δ', second. split; [| exact Hrest]. destruct first as [w | v].
         - destruct Hresumes as (Γ' & ρ & body & Hbranch & Hbody). eauto using Environment.Case.
         - destruct Hresumes as [-> ->]. now apply Environment.CaseRaise. }
    12: { destruct IH as (Δ & first & Hguarded & Δ' & second & Hresumes & Hrest).
          exists Δ', second. split; [| exact Hrest].
          destruct first as [[] |]; simpl in Hresumes; intuition subst;
            eauto using Environment.Catch, Environment.CatchApp, Environment.Handle. }
    12: { exists Γ, (Normal w). now destruct w. }
    (* Each other rule has one premise, and it is the last premise of the same rule above. *)
    all: repeat match goal with IH : exists _, _ |- _ => destruct IH as (? & ? & ? & ?) end.
    all: try easy; do 2 eexists; (split; [| eassumption]); simpl; eauto.
  Qed.

  Theorem derives_evaluates Γ e σ args Δ o :
    derives Δ o (Γ, E e σ args, []) <-> evaluates Γ e σ args Δ o.
  Proof.
    split.
    - now intros (Θ & first & Hevaluates & <- & <-)%derives_means.
    - intros Hevaluates. apply (evaluates_derives _ _ _ _ _ _ Hevaluates), derives_Halt.
  Qed.

  (** ** Proposition 8 *)

  Lemma derives_runs Δ o s : derives Δ o s -> star (unlabelled step) s (final Δ o).
  Proof.
    induction 1; [destruct o; [apply star_one | apply star_refl] | eapply star_step; [| eassumption] ..].
    all: eexists; econstructor; now eauto.
  Qed.

  (** What a state gives, if it may also have halted. *)
  Definition gives Δ o (s : state) := derives Δ o s \/ exists w, o = Normal w /\ s = final Δ o.

  Lemma final_gives Δ o : gives Δ o (final Δ o).
  Proof. destruct o as [w | v]; [right; now exists w | left; apply derives_Halt]. Qed.

  Lemma step_derives Δ o s r s' : step s r s' -> gives Δ o s' -> derives Δ o s.
  Proof.
    intros Hstep [Hderives | (w & -> & ->)].
    - destruct Hstep; eauto. inversion Hderives.
    - inversion Hstep. apply derives_Halt.
  Qed.

  Theorem runs_derives Γ e σ args Δ o :
    star (unlabelled step) (Γ, E e σ args, []) (final Δ o) <-> derives Δ o (Γ, E e σ args, []).
  Proof.
    split; [| apply derives_runs]. intros Hrun.
    assert (Hback : forall s s', star (unlabelled step) s s' -> gives Δ o s' -> gives Δ o s).
    { induction 1 as [| s s' s'' [r Hstep] _ IH]; [easy |]. left. eauto using step_derives. }
    now destruct (Hback _ _ Hrun (final_gives Δ o)) as [Hderives | (w & -> & Hfinal)].
  Qed.
End Proof.
