(** Proposition 6: environments are delayed substitutions.

    Every operation on heaps commutes with [close], so the two semantics match rule for rule. *)

From Coq Require Import List Arith Bool FMapPositive.
From Lamella Require Import Need.Syntax Need.Heap Need.SyntaxProof.
From Lamella Require Need.Accumulator Need.Environment.
Import ListNotations.

Lemma map_add {A B} (f : A -> B) p a m :
  PositiveMap.map f (PositiveMap.add p a m) = PositiveMap.add p (f a) (PositiveMap.map f m).
Proof.
  unfold PositiveMap.map, PositiveMap.mapi. generalize BinNums.xH. revert m.
  induction p as [p IH | p IH |]; intros [| left entry right] path; simpl; now rewrite ?IH.
Qed.

Lemma naming_keys xs : forall p, map fst (naming p xs) = xs.
Proof. induction xs as [| x xs IH]; intros p; simpl; now rewrite ?IH. Qed.

Lemma select_map g alts w : forall clashed,
  select clashed (map (map_clause g) alts) w =
  option_map (fun '(xs, e) => (xs, g xs e)) (select clashed alts w).
Proof.
  induction alts as [| [[pat xs] e] alts IH]; intros clashed; [reflexivity |].
  destruct pat; cbn -[compare]; [destruct (compare _ w) .. | destruct clashed]; auto.
Qed.

Lemma instantiate_parameters xs args τ e :
  length xs <= length args ->
  instantiate (combine xs args) (subst (hide xs (lookup τ)) e) = instantiate (combine xs args ++ τ) e.
Proof. intros Hlength. apply instantiate_extend. now rewrite combine_keys, firstn_all2. Qed.

Section Proof.
  Context `{Primitives}.
  Implicit Types Γ Δ : heap closure.

  (** ** The operations on similar heaps *)

  Lemma close_find Γ p : find (close Γ) p = option_map close_object (find Γ p).
  Proof. apply PositiveMap.gmapi. Qed.

  Lemma close_write Γ p o : close (write Γ p o) = write (close Γ) p (close_object o).
  Proof. unfold close, write. simpl. now rewrite map_add. Qed.

  Lemma close_allocate Γ o : close (allocate Γ o) = allocate (close Γ) (close_object o).
  Proof. unfold close, allocate. simpl. now rewrite map_add. Qed.

  Lemma close_lambda Γ p xs body :
    find (close Γ) p = Some (Lambda xs body) <->
    exists e τ, find Γ p = Some (Lambda xs (e, τ)) /\ body = subst (hide xs (lookup τ)) e.
  Proof.
    rewrite close_find. split; [| now intros (e & τ & -> & ->)].
    destruct (find Γ p) as [[ys [e τ] | [e τ] | |] |]; intros [= <- <-] || discriminate. eauto.
  Qed.

  Lemma close_thunk Γ p body :
    find (close Γ) p = Some (Thunk body) <->
    exists e τ, find Γ p = Some (Thunk (e, τ)) /\ body = instantiate τ e.
  Proof.
    rewrite close_find. split; [| now intros (e & τ & -> & ->)].
    destruct (find Γ p) as [[ys [e τ] | [e τ] | |] |]; intros [= <-] || discriminate. eauto.
  Qed.

  Lemma close_lacks Γ p vs : lacks (close Γ) p vs <-> lacks Γ p vs.
  Proof.
    split.
    - intros (xs & body & (e & τ & Hfind & _)%close_lambda & Hlength). now exists xs, (e, τ).
    - intros (xs & [e τ] & Hfind & Hlength). exists xs. eexists. rewrite close_lambda. eauto.
  Qed.

  Lemma close_resolve Γ v : resolve (close Γ) v = resolve Γ v.
  Proof.
    destruct v as [p | l]; [| reflexivity]. simpl. rewrite close_find.
    now destruct (find Γ p) as [[xs [e τ] | [e τ] | |] |].
  Qed.

  Lemma close_perform Γ op vs :
    perform (close Γ) op vs = option_map (fun '(v, Δ) => (v, close Δ)) (perform Γ op vs).
  Proof.
    unfold perform. rewrite (map_ext _ _ (close_resolve Γ)). simpl.
    now destruct (delta op _ _) as [[v s] |].
  Qed.

  Lemma close_held Γ w : close_object (held Γ w) = held (close Γ) w.
  Proof.
    destruct w as [c vs | l | p vs]; cbn -[subst]; [now rewrite (subst_empty []) | reflexivity |].
    rewrite close_find. destruct (find Γ p) as [[xs [e τ] | [e τ] | |] |]; try reflexivity.
    simpl. f_equal. symmetry. apply subst_extend. intros x.
    now rewrite combine_keys, <- member_app, firstn_skipn.
  Qed.

  Lemma close_update Γ p w : close (update Γ p w) = update (close Γ) p w.
  Proof. unfold update. now rewrite close_write, close_held. Qed.

  Lemma close_abandon Γ p v : close (abandon Γ p v) = abandon (close Γ) p v.
  Proof. apply close_write. Qed.

  Lemma close_lambda_form π xs e τ :
    close_object (lambda_form π xs (e, τ)) = lambda_form π xs (subst (hide xs (lookup τ)) e).
  Proof. now destruct π, xs. Qed.

  Lemma close_letrec ρ σ bs Γ :
    close (allocate_all (Environment.capture (ρ ++ σ)) bs Γ) =
    allocate_all (supply ρ)
      (map (map_clause (fun xs => subst (hide (xs ++ map fst ρ) (lookup σ)))) bs) (close Γ).
  Proof.
    revert Γ. induction bs as [| [[[x π] xs] e] bs IH]; intros Γ; [reflexivity |].
    simpl. rewrite IH, close_allocate. unfold Environment.capture.
    rewrite close_lambda_form, subst_trim, subst_extend; [reflexivity |].
    intros y. rewrite member_app. apply orb_comm.
  Qed.

  Lemma close_load p s : close (load p s) = load p s.
  Proof.
    unfold load. change (empty (code := expr) s) with (close (empty s)).
    generalize (empty (code := closure) s).
    induction (globals p) as [| [[π xs] e] forms IH]; intros Γ; [reflexivity |].
    cbn [fold_left]. rewrite IH, close_allocate. cbn [closed enclosed substituted].
    now rewrite close_lambda_form, subst_empty.
  Qed.

  Lemma close_branch Γ z alts σ w :
    branch (close Γ) z (map (map_clause (fun xs => subst (hide (xs ++ binders z) (lookup σ)))) alts) w =
    option_map (fun '(Δ, ρ, e) => (close Δ, ρ, subst (hide (map fst ρ) (lookup σ)) e))
      (branch Γ z alts w).
  Proof.
    unfold branch. rewrite select_map. destruct (select false alts w) as [[xs e] |]; [| reflexivity].
    simpl. destruct (Nat.leb_spec (length xs) (length (fields w))) as [Hlength |]; [| reflexivity].
    simpl. rewrite map_app, combine_keys, firstn_all2 by exact Hlength.
    destruct z as [z |], w; cbn [reify fst snd]; now rewrite ?close_allocate, ?close_held.
  Qed.

  (** ** Soundness *)

  Theorem sound Γ e σ args Δ o :
    Environment.evaluates Γ e σ args Δ o ->
    Accumulator.evaluates (close Γ) (instantiate σ e) args (close Δ) o.
  Proof.
    induction 1 as
      [ Γ c atoms σ vs Hvs | Γ x σ v l Hx Hresolve | Γ x atoms σ v vs args Δ o Hsome Hx Hvs _ IH
      | Γ x σ p args Hx Hlacks | Γ x σ p args xs e τ Δ o Hx Hfind Hlength _ IH
      | Γ x σ p e τ Δ w Hx Hfind Hsaturated _ IHbody
      | Γ x σ p args e τ Δ q qs Θ o Hx Hfind _ IHbody _ IHrest | Γ bs e σ args σ' Δ o -> _ IH
      | Γ e z alts σ args Δ w Δ' ρ body Θ o _ IHscrutinee Hbranch _ IHbody
      | Γ op atoms σ vs args v Δ Θ o Hvs Hperform _ IH | Γ x σ v args Hx
      | Γ x y σ v h Δ w Hx Hy Hsaturated _ IHguarded
      | Γ x y σ v h args Δ q qs Θ o Hx Hy _ IHguarded _ IHrest
      | Γ x y σ v h args Δ thrown Θ o Hx Hy _ IHguarded _ IHhandler
      | Γ x σ p args e τ Δ thrown Hx Hfind _ IHbody | Γ e z alts σ args Δ thrown _ IHscrutinee ];
      unfold instantiate at 1; cbn [subst];
      try (apply value_of_subst in Hx; rewrite Hx); try (apply value_of_subst in Hy; rewrite Hy);
      try (apply values_of_subst in Hvs; rewrite Hvs);
      rewrite ?close_update, ?close_abandon, ?close_write in *.
    - apply Accumulator.Con.
    - apply Accumulator.Lit. now rewrite close_resolve.
    - apply Accumulator.Accum; [| exact IH]. now destruct atoms, vs.
    - now apply Accumulator.App1, close_lacks.
    - eapply Accumulator.App25; [apply close_lambda; eauto | exact Hlength |].
      now rewrite instantiate_parameters.
    - eapply Accumulator.App4; [apply close_thunk | ..]; eauto.
    - eapply Accumulator.App5; [apply close_thunk | ..]; eauto.
    - eapply Accumulator.Letrec; [now rewrite names_map |].
      rewrite close_letrec, naming_keys in IH. now rewrite instantiate_extend by apply naming_keys.
    - eapply Accumulator.Case; [exact IHscrutinee | now rewrite close_branch, Hbranch |].
      now rewrite instantiate_extend.
    - eapply Accumulator.Prim; [now rewrite close_perform, Hperform | exact IH].
    - apply Accumulator.Raise.
    - now apply Accumulator.Catch.
    - eapply Accumulator.CatchApp; eauto.
    - eapply Accumulator.Handle; eauto.
    - eapply Accumulator.UpdateRaise; [apply close_thunk | ..]; eauto.
    - now apply Accumulator.CaseRaise.
  Qed.

  (** ** Completeness *)

  Lemma instantiate_call σ e v vs :
    call v vs = instantiate σ e ->
    exists x atoms, e = EApply x atoms /\ value_of σ x = Some v /\ values_of σ atoms = Some vs.
  Proof.
    destruct e as [x atoms | | | | | |]; try discriminate. intros [= Hx Hatoms].
    exists x, atoms. now rewrite <- value_of_subst, <- values_of_subst.
  Qed.

  Lemma instantiate_variable σ e v :
    call v [] = instantiate σ e -> exists x, e = EApply x [] /\ value_of σ x = Some v.
  Proof.
    intros (x & atoms & -> & Hx & Hatoms%values_of_subst)%instantiate_call.
    apply map_eq_nil in Hatoms as ->. eauto.
  Qed.

  Lemma instantiate_catch σ e v h :
    ECatch (Val v) (Val h) = instantiate σ e ->
    exists x y, e = ECatch x y /\ value_of σ x = Some v /\ value_of σ y = Some h.
  Proof.
    destruct e as [| | | | x y | |]; try discriminate. intros [= Hx Hy].
    exists x, y. now rewrite <- !value_of_subst.
  Qed.

  Theorem complete_similar (closedΓ : heap expr) term args closedΔ o :
    Accumulator.evaluates closedΓ term args closedΔ o ->
    forall Γ e σ, closedΓ = close Γ -> term = instantiate σ e ->
    exists Δ, Environment.evaluates Γ e σ args Δ o /\ closedΔ = close Δ.
  Proof.
    induction 1 as
      [ ? c vs | ? v l Hresolve | ? v vs args ? o Hsome _ IH | ? p args Hlacks
      | ? p args xs body ? o Hfind Hlength _ IH | ? p body ? w Hfind Hsaturated _ IHbody
      | ? p args body ? q qs ? o Hfind _ IHbody _ IHrest | ? bs body args ρ ? o Hρ _ IH
      | ? scrutinee z alts args ? w ? ρ body ? o _ IHscrutinee Hbranch _ IHbody
      | ? op vs args v ? ? o Hperform _ IH | ? v args | ? v h ? w Hsaturated _ IHguarded
      | ? v h args ? q qs ? o _ IHguarded _ IHrest | ? v h args ? thrown ? o _ IHguarded _ IHhandler
      | ? p args body ? thrown Hfind _ IHbody | ? scrutinee z alts args ? thrown _ IHscrutinee ];
      intros Γ₀ e σ -> He;
      try apply instantiate_variable in He as (x & -> & Hx);
      try apply instantiate_catch in He as (x & y & -> & Hx & Hy);
      try (apply close_thunk in Hfind as (code & τ & Hfind & ->);
           destruct (IHbody (write Γ₀ p Hole) code τ) as (Γ₁ & Hbody & ->);
             [now rewrite close_write | reflexivity |]);
      try (destruct (IHguarded Γ₀ (call v []) [] eq_refl eq_refl) as (Γ₁ & Hguarded & ->)).
    - destruct e; try discriminate. injection He as <- Hvs. symmetry in Hvs.
      apply values_of_subst in Hvs. eauto using Environment.Con.
    - rewrite close_resolve in Hresolve. eauto using Environment.Lit.
    - apply instantiate_call in He as (x & atoms & -> & Hx & Hvs).
      destruct (IH Γ₀ (call v []) [] eq_refl eq_refl) as (Γ₁ & Hrest & ->).
      exists Γ₁. split; [| reflexivity]. eapply Environment.Accum; eauto.
      intros ->. now injection Hvs as <-.
    - rewrite close_lacks in Hlacks. eauto using Environment.App1.
    - apply close_lambda in Hfind as (code & τ & Hfind & ->).
      destruct (IH Γ₀ code (combine xs args ++ τ)) as (Γ₁ & Hbody & ->);
        eauto using instantiate_parameters, Environment.App25.
    - rewrite <- close_update. eauto using Environment.App4.
    - destruct (IHrest (update Γ₁ p (Partial q qs)) (call (Pointer q) []) []) as (Γ₂ & Hrest & ->);
        eauto using Environment.App5, eq_sym, close_update.
    - destruct e as [| | | | | forms code |]; try discriminate. injection He as -> ->.
      rewrite names_map in Hρ.
      destruct (IH (allocate_all (Environment.capture (ρ ++ σ)) forms Γ₀) code (ρ ++ σ))
        as (Γ₁ & Hbody & ->); subst ρ.
      + now rewrite close_letrec, naming_keys.
      + apply instantiate_extend, naming_keys.
      + eauto using Environment.Letrec.
    - destruct e as [| | | | | | code binder branches]; try discriminate. injection He as -> <- ->.
      destruct (IHscrutinee Γ₀ code σ eq_refl eq_refl) as (Γ₁ & Hscrutinee & ->).
      rewrite close_branch in Hbranch.
      destruct (branch Γ₁ z branches w) as [[[Γ₂ bound] taken] |] eqn:Htaken; [| discriminate].
      injection Hbranch as <- -> <-.
      destruct (IHbody Γ₂ taken (ρ ++ σ)) as (Γ₃ & Hbody & ->);
        eauto using instantiate_extend, Environment.Case.
    - destruct e; try discriminate. injection He as <- Hvs. symmetry in Hvs.
      apply values_of_subst in Hvs. rewrite close_perform in Hperform.
      destruct (perform Γ₀ op vs) as [[result Γ₁] |] eqn:Hresult; [| discriminate].
      injection Hperform as -> <-.
      destruct (IH Γ₁ (call v []) [] eq_refl eq_refl) as (Γ₂ & Hrest & ->).
      eauto using Environment.Prim.
    - destruct e; try discriminate. injection He as Hv. symmetry in Hv.
      apply value_of_subst in Hv. eauto using Environment.Raise.
    - eauto using Environment.Catch.
    - destruct (IHrest Γ₁ (call (Pointer q) []) [] eq_refl eq_refl) as (Γ₂ & Hrest & ->).
      eauto using Environment.CatchApp.
    - destruct (IHhandler Γ₁ (call h []) [] eq_refl eq_refl) as (Γ₂ & Hhandler & ->).
      eauto using Environment.Handle.
    - rewrite <- close_abandon. eauto using Environment.UpdateRaise.
    - destruct e as [| | | | | | code binder branches]; try discriminate. injection He as -> <- ->.
      destruct (IHscrutinee Γ₀ code σ eq_refl eq_refl) as (Γ₁ & Hscrutinee & ->).
      eauto using Environment.CaseRaise.
  Qed.
End Proof.
