(** Denotational approximation (sections 4 and 5): each element of a term's chain approximates its
    code. Stacks are the tests of closures, and [observed] says which tests are passed. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Pcf.Source Pcf.Denotation Pcf.Code Pcf.Krivine Pcf.KrivineProof.
Import ListNotations.

Section Approximation.
  Variable observed : configuration -> Prop.
  Hypothesis observed_backwards : forall w r w', step w r w' -> observed w' -> observed w.
  Hypothesis excluded : exists α, forall s, ~ observed (α, s).

  (** ** The relation (Definitions 5.1 and 5.3) *)

  Definition orthogonal (X : closure -> Prop) (s : stack) := forall α, X α -> observed (α, s).

  Definition biorthogonal (X : closure -> Prop) (α : closure) :=
    forall s, orthogonal X s -> observed (α, s).

  Fixpoint strongly (θ : type) : domain θ -> closure -> Prop :=
    match θ with
    | Int => fun d α => d = bottom Int \/ exists m η, α = Closure (Const m) η /\ d = Some m
    | Arrow θ θ' => fun f α =>
        f = bottom (Arrow θ θ') \/
        exists c η, α = Closure (Grab c) η /\
          forall d β, biorthogonal (strongly θ d) β ->
            biorthogonal (strongly θ' (f d)) (Closure c (β :: η))
    | Product θ θ' => fun p α =>
        p = bottom (Product θ θ') \/
        exists c0 c1 η, α = Closure (Pair c0 c1) η /\
          biorthogonal (strongly θ (fst p)) (Closure c0 η) /\
          biorthogonal (strongly θ' (snd p)) (Closure c1 η)
    end.

  Definition tests θ d := orthogonal (strongly θ d).
  Definition approximates θ d := biorthogonal (strongly θ d).

  Fixpoint all_approximate (π : context) : valuation π -> list closure -> Prop :=
    match π with
    | [] => fun _ η => η = []
    | θ :: π => fun γ η =>
        exists α η', η = α :: η' /\ approximates θ (fst γ) α /\ all_approximate π (snd γ) η'
    end.

  Lemma strongly_approximates θ d α : strongly θ d α -> approximates θ d α.
  Proof. intros Hstrong s Htest. now apply Htest. Qed.

  Lemma bottom_untested θ s : ~ tests θ (bottom θ) s.
  Proof.
    intros Htest. destruct excluded as [α Hfails]. apply (Hfails s), Htest. destruct θ; now left.
  Qed.

  (** ** Tests of compound types (Lemmas 5.4 and 5.5) *)

  Lemma test_argument θ θ' (f : domain (Arrow θ θ')) d α s :
    approximates θ d α -> tests θ' (f d) s -> tests (Arrow θ θ') f (Argument α :: s).
  Proof.
    intros Hα Hs β [-> | (c & η & -> & Hbody)]; [destruct (bottom_untested _ _ Hs) |].
    eapply observed_backwards; [constructor | exact (Hbody d α Hα s Hs)].
  Qed.

  (** A closure tests a pair if it passes when it meets halves that the pair approximates. *)
  Lemma test_pair θ θ' (p : domain (Product θ θ')) α s :
    p <> bottom (Product θ θ') ->
    (forall α0 α1, approximates θ (fst p) α0 -> approximates θ' (snd p) α1 ->
       observed (α, Halves α0 α1 :: s)) ->
    tests (Product θ θ') p (Argument α :: s).
  Proof.
    intros Hdefined Hchooses β [Hbottom | (c0 & c1 & η & -> & H0 & H1)]; [contradiction |].
    eapply observed_backwards; [constructor | now apply Hchooses].
  Qed.

  Lemma test_fst θ θ' (p : domain (Product θ θ')) η s :
    tests θ (fst p) s -> tests (Product θ θ') p (Argument (Closure Fst η) :: s).
  Proof.
    intros Hs. apply test_pair; [intros ->; exact (bottom_untested _ _ Hs) |].
    intros α0 α1 H0 _. eapply observed_backwards; [constructor | now apply H0].
  Qed.

  Lemma test_snd θ θ' (p : domain (Product θ θ')) η s :
    tests θ' (snd p) s -> tests (Product θ θ') p (Argument (Closure Snd η) :: s).
  Proof.
    intros Hs. apply test_pair; [intros ->; exact (bottom_untested _ _ Hs) |].
    intros α0 α1 _ H1. eapply observed_backwards; [constructor | now apply H1].
  Qed.

  Lemma test_choose θ d (p : domain (Product θ θ)) α s :
    approximates Int d α -> tests θ (choose d p) s -> tests (Product θ θ) p (Argument α :: s).
  Proof.
    intros Hα Hs. destruct d as [m |]; [| destruct (bottom_untested _ _ Hs)].
    simpl in Hs. apply test_pair.
    - intros ->. destruct (m =? 0)%Z; exact (bottom_untested _ _ Hs).
    - intros α0 α1 H0 H1. apply Hα. intros β [Hbottom | (m' & η & -> & [= <-])]; [discriminate |].
      eapply observed_backwards; [constructor |].
      destruct (m =? 0)%Z; [now apply H0 | now apply H1].
  Qed.

  Lemma test_frame op ds αs s :
    Forall2 (approximates Int) ds αs ->
    forall ms d, tests Int (strict op ms (d :: ds)) s -> tests Int d (Pending op ms αs :: s).
  Proof.
    induction 1 as [| d' α ds αs Hα _ IH]; intros ms d Hs β [-> | (m & η & -> & ->)];
      try destruct (bottom_untested Int _ Hs).
    - cbn [strict] in Hs.
      destruct (operate op (ms ++ [m])) as [result |] eqn:Hresult;
        [| destruct (bottom_untested Int _ Hs)].
      eapply observed_backwards; [constructor; exact Hresult |]. apply Hs. right. eauto.
    - eapply observed_backwards; [constructor |]. apply Hα, IH, Hs.
  Qed.

  (** ** The fundamental lemma (Lemmas 5.6 and 5.7) *)

  Lemma observed_star w w' : star transition w w' -> observed w' -> observed w.
  Proof. induction 1 as [| w w' w'' [r Hstep] _ IH]; eauto. Qed.

  Lemma lookup_approximates {π n θ} (x : member π n θ) : forall γ η,
    all_approximate π γ η -> exists α, nth_error η n = Some α /\ approximates θ (lookup x γ) α.
  Proof. induction x; intros γ η (α & η' & -> & Hα & Hrest); simpl; eauto. Qed.

  Theorem chain_approximates i : forall π t θ (D : typing π t θ) γ η,
    all_approximate π γ η -> approximates θ (chain i D γ) (Closure (compile t) η).
  Proof.
    induction i as [| i IH]; intros π t θ D γ η Hη.
    { intros s Hs. destruct (bottom_untested _ _ Hs). }
    assert (Hsub : forall u θ' (E : typing π u θ'),
               approximates θ' (chain i E γ) (Closure (compile u) η)) by auto.
    destruct D as [t θ θ' D | t u θ θ' D E | n θ x | t θ D | m | op t ts D Ds | t u θ θ' D E
                  | t θ θ' D | t θ θ' D | t u θ D E]; cbn [chain].
    - apply strongly_approximates. right. exists (compile t), η. split; [reflexivity |].
      intros d β Hβ. apply IH. now exists β, η.
    - intros s Hs. eapply observed_backwards; [constructor |].
      apply (Hsub _ _ D). exact (test_argument _ _ _ _ _ _ (Hsub _ _ E) Hs).
    - destruct (lookup_approximates x γ η Hη) as (α & Hentry & Hα).
      intros s Hs. eapply observed_backwards; [constructor; exact Hentry | now apply Hα].
    - intros s Hs. eapply observed_backwards; [constructor |].
      apply (Hsub _ _ D). exact (test_argument _ _ _ _ _ _ (Hsub _ _ (TyRec D)) Hs).
    - apply strongly_approximates. right. now exists m, η.
    - intros s Hs. apply (observed_star _ _ (operate_runs op t ts η s)), (Hsub _ _ D).
      eapply test_frame; [| exact Hs].
      clear - Hsub. induction Ds as [| π u us E Es IH];
        constructor; [apply (Hsub _ Int) | now apply IH].
    - apply strongly_approximates. right. exists (compile t), (compile u), η.
      repeat split; apply Hsub.
    - intros s Hs. eapply observed_backwards; [constructor |]. now apply (Hsub _ _ D), test_fst.
    - intros s Hs. eapply observed_backwards; [constructor |]. now apply (Hsub _ _ D), test_snd.
    - intros s Hs. eapply observed_backwards; [constructor |].
      apply (Hsub _ _ E). exact (test_choose _ _ _ _ _ (Hsub _ _ D) Hs).
  Qed.
End Approximation.

(** Lemma 5.8: observe that the machine finishes with [m]. *)
Lemma denotes_finishes t (D : typing [] t Int) m :
  denotes D m -> exists w, star transition (load t []) w /\ final m w.
Proof.
  intros [i Hlimit]. set (finishes w := exists w', star transition w w' /\ final m w').
  apply (chain_approximates finishes) with (i := i) (D := D) (γ := tt).
  - intros w r w' Hstep (w'' & Hstar & Hfinal). exists w''. split; [| exact Hfinal].
    eapply star_step; [exists r |]; eassumption.
  - exists (Closure (Access 0) []). intros s (w & Hstar & Hfinal).
    apply star_irreducible in Hstar; [subst w; inversion Hfinal |].
    now apply (computes_irreducible next_computes).
  - reflexivity.
  - rewrite Hlimit. intros α [Hbottom | (m' & η & -> & [= <-])]; [discriminate |].
    eexists. split; [apply star_refl | constructor].
Qed.
