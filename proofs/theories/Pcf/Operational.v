(** Operational approximation (sections 6 and 7): for any number of steps, a term's code does
    nothing that its denotation does not.

    The limit of a chain is stood for by the chain itself, a [sequence], of which the relation sees
    only what holds from some index on. The orthogonal operators are in the form that Lemmas 6.5
    and 6.6 give them. *)

From Coq Require Import Arith Bool Lia List ZArith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Pcf.Source Pcf.Denotation Pcf.Code Pcf.Krivine Pcf.KrivineProof.
Import ListNotations.

Definition sequence θ := nat -> domain θ.

Definition eventually (P : nat -> Prop) := exists start, forall i, start <= i -> P i.

Lemma eventually_weaken (P Q : nat -> Prop) :
  eventually P -> (forall i, P i -> Q i) -> eventually Q.
Proof. intros [start HP] Himplies. exists start. auto. Qed.

Lemma eventually_both (P Q : nat -> Prop) :
  eventually P -> eventually Q -> eventually (fun i => P i /\ Q i).
Proof. intros [a HP] [b HQ]. exists (a + b). intros i Hi. split; [apply HP | apply HQ]; lia. Qed.

Scheme typing_induction := Induction for typing Sort Prop
with integers_induction := Induction for integers Sort Prop.

Section Approximation.
  (** A step-indexed family of observations (Definition 6.1). *)
  Variable observed : nat -> configuration -> Prop.
  Hypothesis observed_zero : forall w, observed 0 w.
  Hypothesis observed_down : forall k w, observed (S k) w -> observed k w.
  Hypothesis observed_later : forall k w r w', step w r w' -> observed k w' -> observed (S k) w.

  (** Either the code at hand cannot divide, or a zero divisor passes for divergence. *)
  Definition safe (cannot_divide : bool) :=
    cannot_divide = true \/ forall k w, zero_divisor w -> observed k w.

  (** ** The relation (Definition 7.1) *)

  Definition orthogonal (X : nat -> closure -> Prop) (k : nat) (s : stack) :=
    forall j α, j <= k -> X j α -> observed j (α, s).

  Definition biorthogonal (X : nat -> closure -> Prop) (k : nat) (α : closure) :=
    forall j s, j <= k -> orthogonal X j s -> observed j (α, s).

  Fixpoint strongly (θ : type) : sequence θ -> nat -> closure -> Prop :=
    match θ with
    | Int => fun d _ α => exists m η, α = Closure (Const m) η /\ eventually (fun i => d i = Some m)
    | Arrow θ θ' => fun f k α =>
        exists c η, α = Closure (Grab c) η /\
          forall j d β, j <= k -> biorthogonal (strongly θ d) j β ->
            biorthogonal (strongly θ' (fun i => f i (d i))) j (Closure c (β :: η))
    | Product θ θ' => fun p k α =>
        exists c0 c1 η, α = Closure (Pair c0 c1) η /\
          biorthogonal (strongly θ (fun i => fst (p i))) k (Closure c0 η) /\
          biorthogonal (strongly θ' (fun i => snd (p i))) k (Closure c1 η)
    end.

  Definition tests θ d := orthogonal (strongly θ d).
  Definition approximates θ d := biorthogonal (strongly θ d).

  Fixpoint all_approximate (π : context) : (nat -> valuation π) -> nat -> list closure -> Prop :=
    match π with
    | [] => fun _ _ η => η = []
    | θ :: π => fun γ k η =>
        exists α η', η = α :: η' /\ approximates θ (fun i => fst (γ i)) k α /\
          all_approximate π (fun i => snd (γ i)) k η'
    end.

  (** ** Smaller indices (Lemmas 6.4 and 7.3) *)

  Lemma observed_backwards k w r w' : step w r w' -> observed k w' -> observed k w.
  Proof. eauto. Qed.

  Lemma observed_star k w w' : star transition w w' -> observed k w' -> observed k w.
  Proof. induction 1 as [| w w' w'' [r Hstep] _ IH]; eauto. Qed.

  Lemma tests_down θ d j k s : j <= k -> tests θ d k s -> tests θ d j s.
  Proof. intros Hle Hs l α Hl. apply Hs. lia. Qed.

  Lemma approximates_down θ d j k α : j <= k -> approximates θ d k α -> approximates θ d j α.
  Proof. intros Hle Hα l s Hl. apply Hα. lia. Qed.

  Lemma all_approximate_down π j k :
    j <= k -> forall γ η, all_approximate π γ k η -> all_approximate π γ j η.
  Proof.
    intros Hle. induction π as [| θ π IH]; intros γ η; [easy |].
    intros (α & η' & -> & Hα & Hrest). exists α, η'. eauto using approximates_down.
  Qed.

  Lemma strongly_approximates θ d k α :
    (forall j, j <= k -> strongly θ d j α) -> approximates θ d k α.
  Proof. intros Hstrong j s Hj Hs. apply Hs; auto. Qed.

  (** ** Sequences with the same tail *)

  Lemma biorthogonal_monotone (X Y : nat -> closure -> Prop) k α :
    (forall j β, X j β -> Y j β) -> biorthogonal X k α -> biorthogonal Y k α.
  Proof. intros Hsubset Hα j s Hj Hs. apply Hα; [exact Hj |]. intros l β Hl Hβ. auto. Qed.

  Lemma strongly_tail θ : forall d e : sequence θ,
    eventually (fun i => d i = e i) -> forall k α, strongly θ d k α -> strongly θ e k α.
  Proof.
    induction θ as [| θ _ θ' IH' | θ IH θ' IH']; intros d e Hsame k α.
    - intros (m & η & -> & Hm). exists m, η. split; [reflexivity |].
      apply (eventually_weaken _ _ (eventually_both _ _ Hsame Hm)). now intros i [<- Hi].
    - intros (c & η & -> & Hbody). exists c, η. split; [reflexivity |]. intros j a β Hj Hβ.
      eapply biorthogonal_monotone; [apply IH' | exact (Hbody j a β Hj Hβ)].
      apply (eventually_weaken _ _ Hsame). now intros i ->.
    - intros (c0 & c1 & η & -> & H0 & H1). exists c0, c1, η. repeat split.
      + eapply biorthogonal_monotone; [apply IH | exact H0].
        apply (eventually_weaken _ _ Hsame). now intros i ->.
      + eapply biorthogonal_monotone; [apply IH' | exact H1].
        apply (eventually_weaken _ _ Hsame). now intros i ->.
  Qed.

  Lemma approximates_tail θ (d e : sequence θ) k α :
    eventually (fun i => d i = e i) -> approximates θ d k α -> approximates θ e k α.
  Proof. intros Hsame. now apply biorthogonal_monotone, strongly_tail. Qed.

  (** ** Tests of compound types (Lemma 7.4) *)

  Lemma test_argument θ θ' (f : sequence (Arrow θ θ')) d k α s :
    approximates θ d k α -> tests θ' (fun i => f i (d i)) k s ->
    tests (Arrow θ θ') f k (Argument α :: s).
  Proof.
    intros Hα Hs j β Hj (c & η & -> & Hbody). eapply observed_backwards; [constructor |].
    apply (Hbody j d α); [easy | exact (approximates_down _ _ _ _ _ Hj Hα) | easy |].
    exact (tests_down _ _ _ _ _ Hj Hs).
  Qed.

  Lemma test_fst θ θ' (p : sequence (Product θ θ')) k η s :
    tests θ (fun i => fst (p i)) k s -> tests (Product θ θ') p k (Argument (Closure Fst η) :: s).
  Proof.
    intros Hs j β Hj (c0 & c1 & η' & -> & H0 & _).
    do 2 (eapply observed_backwards; [constructor |]).
    apply H0; [easy | exact (tests_down _ _ _ _ _ Hj Hs)].
  Qed.

  Lemma test_snd θ θ' (p : sequence (Product θ θ')) k η s :
    tests θ' (fun i => snd (p i)) k s -> tests (Product θ θ') p k (Argument (Closure Snd η) :: s).
  Proof.
    intros Hs j β Hj (c0 & c1 & η' & -> & _ & H1).
    do 2 (eapply observed_backwards; [constructor |]).
    apply H1; [easy | exact (tests_down _ _ _ _ _ Hj Hs)].
  Qed.

  Lemma test_choose θ d (p : sequence (Product θ θ)) k α s :
    approximates Int d k α -> tests θ (fun i => choose (d i) (p i)) k s ->
    tests (Product θ θ) p k (Argument α :: s).
  Proof.
    intros Hα Hs j β Hj (c0 & c1 & η & -> & H0 & H1). eapply observed_backwards; [constructor |].
    apply Hα; [exact Hj |]. intros l β Hl (m & η' & -> & Hm).
    eapply observed_backwards; [constructor |].
    assert (Hchosen : approximates θ (fun i => choose (d i) (p i)) j
                        (if (m =? 0)%Z then Closure c0 η else Closure c1 η)).
    { apply approximates_tail with (d := fun i => choose (Some m) (p i)).
      - apply (eventually_weaken _ _ Hm). now intros i ->.
      - simpl. now destruct (m =? 0)%Z. }
    apply Hchosen; [exact Hl |]. apply (tests_down _ _ l k); [lia | exact Hs].
  Qed.

  (** Whatever has been computed, a frame of [αs] tests the operand that is running. *)
  Definition completes op (ds : nat -> list (option Z)) k αs :=
    forall ms (d : sequence Int) j s, j <= k ->
      tests Int (fun i => strict op ms (d i :: ds i)) j s -> tests Int d j (Pending op ms αs :: s).

  Lemma completes_nil op k : safe (total op) -> completes op (fun _ => []) k [].
  Proof.
    intros Hsafe ms d j s _ Hs l β Hl (m & η & -> & Hm).
    destruct (operate op (ms ++ [m])) as [result |] eqn:Hresult.
    - eapply observed_backwards; [constructor; exact Hresult |]. apply Hs; [exact Hl |].
      exists result, η. split; [reflexivity |]. apply (eventually_weaken _ _ Hm). now intros i ->.
    - destruct Hsafe as [Htotal | Hpasses]; [destruct (total_operate _ _ _ Htotal Hresult) |].
      apply Hpasses. now constructor.
  Qed.

  Lemma completes_cons op e ds k α αs :
    approximates Int e k α -> completes op ds k αs ->
    completes op (fun i => e i :: ds i) k (α :: αs).
  Proof.
    intros Hα Hrest ms d j s Hj Hs l β Hl (m & η & -> & Hm).
    eapply observed_backwards; [constructor |]. apply Hα; [lia |]. apply Hrest; [lia |].
    intros l' β Hl' Hβ. apply Hs; [lia |]. revert Hβ. apply strongly_tail.
    apply (eventually_weaken _ _ Hm). now intros i ->.
  Qed.

  (** ** The fundamental lemma (Lemmas 7.5 and 7.6) *)

  Lemma safe_both a b : safe (a && b) -> safe a /\ safe b.
  Proof. intros [Hboth | Hpasses]; [apply andb_prop in Hboth |]; unfold safe; tauto. Qed.

  Lemma lookup_approximates {π n θ} (x : member π n θ) k : forall γ η,
    all_approximate π γ k η ->
    exists α, nth_error η n = Some α /\ approximates θ (fun i => lookup x (γ i)) k α.
  Proof.
    induction x as [| π n θ θ' x IH]; intros γ η (α & η' & -> & Hα & Hrest); simpl; [eauto |].
    exact (IH _ _ Hrest).
  Qed.

  (** A subterm's chain lags behind its parent's, so the lemma is about every [lag]. *)
  Definition sound {π t θ} (D : typing π t θ) :=
    forall lag γ k η, all_approximate π γ k η ->
      approximates θ (fun i => chain (i - lag) D (γ i)) k (Closure (compile t) η).

  Lemma unfold_chain {π t θ} (D : typing π t θ) lag γ k α :
    approximates θ (fun i => chain (S (i - S lag)) D (γ i)) k α ->
    approximates θ (fun i => chain (i - lag) D (γ i)) k α.
  Proof. apply approximates_tail. exists (S lag). intros i Hi. f_equal. lia. Qed.

  (** The one place where the index decreases: [Fix] takes a step before the function runs. *)
  Lemma rec_sound {π t θ} (D : typing π t (Arrow θ θ)) : sound D -> sound (TyRec D).
  Proof.
    intros Hfunction lag γ k η. revert lag.
    induction k as [k IH] using lt_wf_ind. intros lag Hη. apply unfold_chain.
    intros [| j] s Hj Hs; [apply observed_zero |]. eapply observed_later; [constructor |].
    apply (Hfunction (S lag) γ k η Hη); [lia |].
    apply test_argument with (d := fun i => chain (i - S lag) (TyRec D) (γ i)).
    - apply IH; [lia |]. apply (all_approximate_down _ j k); [lia | exact Hη].
    - apply (tests_down _ _ j (S j)); [lia | exact Hs].
  Qed.

  Theorem code_approximates : forall π t θ (D : typing π t θ), safe (division_free t) -> sound D.
  Proof.
    apply (typing_induction (fun π t θ D => safe (division_free t) -> sound D) (fun π ts Ds =>
      safe (forallb division_free ts) -> forall op lag γ k η,
        safe (total op) -> all_approximate π γ k η ->
        completes op (fun i => meanings (fun _ E => chain (i - lag) E (γ i)) Ds) k (suspend ts η))).
    - intros π t θ θ' D IH Hsafe lag γ k η Hη. apply unfold_chain, strongly_approximates.
      intros j Hj. exists (compile t), η. split; [reflexivity |]. intros l d β Hl Hβ.
      apply (IH Hsafe (S lag) (fun i => (d i, γ i))). exists β, η. repeat split; [exact Hβ |].
      apply (all_approximate_down _ l k); [lia | exact Hη].
    - intros π t u θ θ' D IHt E IHu [Ht Hu]%safe_both lag γ k η Hη. apply unfold_chain.
      intros j s Hj Hs. eapply observed_backwards; [constructor |].
      apply (IHt Ht (S lag) γ k η Hη j _ Hj). eapply test_argument; [| exact Hs].
      exact (approximates_down _ _ _ _ _ Hj (IHu Hu (S lag) γ k η Hη)).
    - intros π n θ x _ lag γ k η Hη. apply unfold_chain.
      destruct (lookup_approximates x k γ η Hη) as (α & Hentry & Hα).
      intros j s Hj Hs. eapply observed_backwards; [constructor; exact Hentry | now apply Hα].
    - intros π t θ D IH Hsafe. exact (rec_sound D (IH Hsafe)).
    - intros π m _ lag γ k η _. apply unfold_chain, strongly_approximates.
      intros j _. exists m, η. split; [reflexivity | now exists 0].
    - intros π op t ts D IHt Ds IHts [Hop [Ht Hts]%safe_both]%safe_both lag γ k η Hη.
      apply unfold_chain. intros j s Hj Hs. apply (observed_star _ _ _ (operate_runs op t ts η s)).
      apply (IHt Ht (S lag) γ k η Hη j _ Hj).
      exact (IHts Hts op (S lag) γ k η Hop Hη _ _ j s Hj Hs).
    - intros π t u θ θ' D IHt E IHu [Ht Hu]%safe_both lag γ k η Hη.
      apply unfold_chain, strongly_approximates. intros j Hj.
      apply (all_approximate_down _ j k Hj) in Hη. exists (compile t), (compile u), η.
      repeat split; [now apply (IHt Ht) | now apply (IHu Hu)].
    - intros π t θ θ' D IH Hsafe lag γ k η Hη. apply unfold_chain.
      intros j s Hj Hs. eapply observed_backwards; [constructor |].
      now apply (IH Hsafe (S lag) γ k η Hη j _ Hj), test_fst.
    - intros π t θ θ' D IH Hsafe lag γ k η Hη. apply unfold_chain.
      intros j s Hj Hs. eapply observed_backwards; [constructor |].
      now apply (IH Hsafe (S lag) γ k η Hη j _ Hj), test_snd.
    - intros π t u θ D IHt E IHu [Ht Hu]%safe_both lag γ k η Hη. apply unfold_chain.
      intros j s Hj Hs. eapply observed_backwards; [constructor |].
      apply (IHu Hu (S lag) γ k η Hη j _ Hj). eapply test_choose; [| exact Hs].
      exact (approximates_down _ _ _ _ _ Hj (IHt Ht (S lag) γ k η Hη)).
    - intros π _ op lag γ k η Hop _. now apply completes_nil.
    - intros π t ts D IHt Ds IHts [Ht Hts]%safe_both op lag γ k η Hop Hη.
      apply (completes_cons op (fun i => chain (i - lag) D (γ i)));
        [now apply IHt | now apply IHts].
  Qed.
End Approximation.

(** ** Observing where the machine stops (Lemma 7.2) *)

Section Stopping.
  Variable allowed : configuration -> Prop.

  (** If the machine stops in fewer than [k] steps, it does so where it is allowed to. *)
  Definition stops_well (k : nat) (w : configuration) :=
    forall n w', n < k -> steps transition n w w' -> irreducible transition w' -> allowed w'.

  Lemma stops_well_later k w r w' : step w r w' -> stops_well k w' -> stops_well (S k) w.
  Proof.
    intros Hstep Hrest n w'' Hn Hsteps Hend.
    assert (Htransition : transition w w') by now exists r.
    destruct Hsteps as [w | n w v w'' Hfirst Hsteps]; [destruct (Hend _ Htransition) |].
    rewrite (transition_deterministic _ _ _ Hfirst Htransition) in Hsteps.
    apply (Hrest n); [lia | assumption ..].
  Qed.

  Lemma stops_well_here k w : irreducible transition w -> allowed w -> stops_well k w.
  Proof.
    intros Hend Hallowed n w' _ Hsteps%steps_star _.
    now rewrite <- (star_irreducible _ _ _ Hend Hsteps).
  Qed.

  Lemma program_stops_well t (D : typing [] t Int) s :
    division_free t = true \/ (forall w, zero_divisor w -> allowed w) ->
    (forall m η k, denotes D m -> stops_well k (Closure (Const m) η, s)) ->
    forall w, normal_form transition (load t s) w -> allowed w.
  Proof.
    intros Hsafe Hresults w [[n Hsteps]%star_steps Hend].
    enough (Hwell : stops_well (S n) (load t s)) by now apply (Hwell n); auto.
    apply (code_approximates stops_well) with (D := D) (lag := 0) (γ := fun _ => tt) (k := S n).
    - intros v m v' Hm. lia.
    - intros k v Hwell m v' Hm. apply Hwell. lia.
    - exact stops_well_later.
    - destruct Hsafe as [Hfree | Hallowed]; [now left | right].
      auto using stops_well_here, zero_divisor_irreducible.
    - reflexivity.
    - reflexivity.
    - intros k α _ (m & η & -> & start & Hm). apply Hresults. exists (start - 0). now apply Hm.
  Qed.
End Stopping.
