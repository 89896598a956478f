(** The naive stack machine refines L (sections 3, 5 and 6). *)

From Coq Require Import Arith Lia List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Value.Refinement Value.Program Value.NaiveStack Value.Calculus.
Import ListNotations.

(** ** The calculus *)

Lemma reduct_correct s t : reduces s t <-> reduct s = Some t.
Proof.
  split.
  - induction 1 as [s t | s s' t Hreduces IH | s t t' Hreduces IH].
    + reflexivity.
    + destruct s; try discriminate. cbn [reduct] in *. now rewrite IH.
    + destruct t; try discriminate. cbn [reduct] in *. now rewrite IH.
  - revert t. induction s as [n | s IHs u IHu | s _]; intros t Hreduct; try discriminate.
    destruct s as [n | f a | s]; [discriminate | |].
    + change (option_map (fun s' => App s' u) (reduct (App f a)) = Some t) in Hreduct.
      destruct (reduct (App f a)); [injection Hreduct as <- | discriminate].
      auto using reduces_function.
    + destruct u as [n | f a | u]; [discriminate | | injection Hreduct as <-; constructor].
      change (option_map (App (Lam s)) (reduct (App f a)) = Some t) in Hreduct.
      destruct (reduct (App f a)); [injection Hreduct as <- | discriminate].
      auto using reduces_argument.
Qed.

(** Fact 3.1 *)
Lemma reduces_deterministic : deterministic reduces.
Proof. intros s t u Ht%reduct_correct Hu%reduct_correct. congruence. Qed.

Lemma calculus_computes : computes Calculus.step Calculus.next.
Proof.
  intros s [] t. unfold Calculus.step, Calculus.next. rewrite reduct_correct.
  destruct (reduct s); simpl; split; congruence.
Qed.

Lemma stuck_irreducible s : stuck s -> irreducible reduces s.
Proof.
  intros Hstuck t Hreduces. induction Hreduces as [s t | s s' t Hs IH | s t t' Ht IH];
    inversion Hstuck as [| ? ? Hpart | ? ? Hpart]; subst; auto; easy.
Qed.

(** ** Programs *)

Lemma δ_call mode P A : δ (call mode P) A = δ (app P) A.
Proof. now destruct mode, P. Qed.

(** Fact 5.1 *)
Lemma δ_γ mode s P A : δ (γ mode s P) A = δ P (s :: A).
Proof.
  revert P A. induction s as [n | s IHs t IHt | s IH]; intros P A; simpl.
  - reflexivity.
  - now rewrite IHs, IHt, δ_call.
  - now rewrite IH.
Qed.

Lemma δ_lam Q P A B :
  δ (lam Q P) A = Some B -> exists s, represents Q s /\ δ P (Lam s :: A) = Some B.
Proof. unfold represents. simpl. destruct (δ Q []) as [[| s [|]] |]; try discriminate. eauto. Qed.

(** Fact 5.2 *)
Lemma δ_frame P A B rest : δ P A = Some B -> δ P (A ++ rest) = Some (B ++ rest).
Proof.
  revert A. induction P as [| n P IH | Q _ P IH | P IH |]; intros A Hδ.
  - now injection Hδ as <-.
  - exact (IH _ Hδ).
  - apply δ_lam in Hδ as (s & HQ & HP). simpl. rewrite HQ. exact (IH _ HP).
  - destruct A as [| t [| s A]]; try discriminate. exact (IH _ Hδ).
  - destruct A as [| t [| s A]]; try discriminate. now injection Hδ as <-.
Qed.

(** Lemma 5.4 *)
Lemma δ_instantiate R t : represents R t -> forall Q k A B,
  let each := map (fun s => substitute s k (Lam t)) in
  δ Q A = Some B -> δ (instantiate Q k R) (each A) = Some (each B).
Proof.
  intros HR. induction Q as [| n P IH | Q IHQ P IHP | P IH |]; intros k A B each Hδ; subst each.
  - now injection Hδ as <-.
  - apply (IH k) in Hδ. simpl in *. destruct (n =? k); simpl; now rewrite ?HR.
  - apply δ_lam in Hδ as (s & HQ%(IHQ (S k)) & HP%(IHP k)). simpl in *. now rewrite HQ.
  - destruct A as [| u [| s A]]; try discriminate. exact (IH k _ _ Hδ).
  - destruct A as [| u [| s A]]; try discriminate. now injection Hδ as <-.
Qed.

(** Lemma 6.7 *)
Lemma δ_body Q s R t A : represents Q s -> represents R t ->
  δ (instantiate Q 0 R) A = Some (substitute s 0 (Lam t) :: A).
Proof. intros HQ HR. exact (δ_frame _ _ _ A (δ_instantiate R t HR Q 0 _ _ HQ)). Qed.

(** ** Stacks of terms

    The active term of a stack is the one with only abstractions below it. Decompilation builds
    around it only the contexts in which L reduces. Lemmas 6.8, 6.10 and 6.11 are all that fact. *)

Section Active.
  Variable holds : term -> term -> Prop.
  Hypothesis holds_function : forall s s' t, holds s s' -> holds (App s t) (App s' t).
  Hypothesis holds_argument : forall s t t', holds t t' -> holds (App (Lam s) t) (App (Lam s) t').

  Inductive active : list term -> list term -> Prop :=
  | active_here s s' A : holds s s' -> Forall abstraction A -> active (s :: A) (s' :: A)
  | active_below s A A' : active A A' -> active (s :: A) (s :: A').

  Lemma active_apply t s A B : active (t :: s :: A) B ->
    exists t' s' A', B = t' :: s' :: A' /\ active (App s t :: A) (App s' t' :: A').
  Proof.
    intros Hactive. inversion Hactive as [? t' ? Ht Hvalues | ? ? ? Hbelow]; subst.
    - inversion Hvalues as [| ? ? [body] Hrest]; subst. eauto 8 using active.
    - inversion Hbelow; subst; eauto 8 using active.
  Qed.

  Lemma δ_active P A A' B :
    active A A' -> δ P A = Some B -> exists B', active B B' /\ δ P A' = Some B'.
  Proof.
    revert A A'. induction P as [| n P IH | Q _ P IH | P IH |]; intros A A' Hactive Hδ.
    - injection Hδ as <-. now exists A'.
    - exact (IH _ _ (active_below _ _ _ Hactive) Hδ).
    - apply δ_lam in Hδ as (s & HQ & HP). simpl. rewrite HQ.
      exact (IH _ _ (active_below _ _ _ Hactive) HP).
    - destruct A as [| t [| s A]]; try discriminate.
      apply active_apply in Hactive as (t' & s' & A'' & -> & Hactive). exact (IH _ _ Hactive Hδ).
    - destruct A as [| t [| s A]]; try discriminate. injection Hδ as <-.
      apply active_apply in Hactive as (t' & s' & A'' & -> & Hactive). simpl. eauto.
  Qed.

  Lemma δ_control_active T A A' s : active A A' -> δ_control T A = Some [s] ->
    exists s', holds s s' /\ δ_control T A' = Some [s'].
  Proof.
    revert A A'. induction T as [| P T IH]; simpl; intros A A' Hactive Hδ.
    - injection Hδ as ->. inversion Hactive as [| ? ? ? Hempty]; [eauto | inversion Hempty].
    - destruct (δ P A) as [B |] eqn:HP; [| discriminate].
      destruct (δ_active _ _ _ _ Hactive HP) as (B' & Hactive' & ->). eauto.
  Qed.
End Active.

Lemma δ_arguments_cons P V B : δ_arguments (P :: V) = Some B ->
  exists s A, B = Lam s :: A /\ represents P s /\ δ_arguments V = Some A.
Proof.
  unfold represents. simpl. destruct (δ P []) as [[| s [|]] |], (δ_arguments V) as [A |];
    try discriminate. intros [= <-]. eauto.
Qed.

(** Fact 6.4 *)
Lemma δ_arguments_abstractions V A : δ_arguments V = Some A -> Forall abstraction A.
Proof.
  revert A. induction V as [| P V IH]; intros A Hδ.
  - now injection Hδ as <-.
  - apply δ_arguments_cons in Hδ as (s & B & -> & _ & HV). auto using abstraction_lam.
Qed.

(** ** The refinement *)

Lemma naive_computes : computes NaiveStack.step NaiveStack.next.
Proof.
  intros a r b. split; [now destruct 1 |].
  destruct a as [[| [] T] [| R [| Q V]]]; intros [= <- <-]; constructor.
Qed.

(** Fact 6.2 *)
Lemma refines_decompile a s : refines a s <-> decompile a = Some s.
Proof.
  unfold refines, decompile. split; [now intros (A & -> & ->) |].
  destruct (δ_arguments (snd a)) as [A |]; [| discriminate].
  destruct (δ_control (fst a) A) as [[| t [|]] |] eqn:Hδ; intros [= ->]. eauto.
Qed.

Lemma naive_functional : functional refines.
Proof. intros a s t Hs%refines_decompile Ht%refines_decompile. congruence. Qed.

(** Fact 6.3 *)
Lemma naive_tau a a' s : refines a s -> moves_by NaiveStack.machine τ a a' -> refines a' s.
Proof.
  intros (A & HV & HT) (r & Hstep & Hlabel).
  destruct Hstep as [T V | Q P T V | |]; try discriminate; cbn [fst snd δ_control] in *.
  - now exists A.
  - destruct (δ (lam Q P) A) as [B |] eqn:Hδ; [| discriminate].
    apply δ_lam in Hδ as (t & HQ & HP). exists (Lam t :: A). simpl. now rewrite HQ, HV, HP.
Qed.

Lemma naive_call T R Q V A s : δ_arguments (R :: Q :: V) = Some A ->
  δ_control (tailapp :: T) A = Some [s] ->
  exists s', refines (instantiate Q 0 R :: T, V) s' /\ reduces s s'.
Proof.
  intros (t & A' & -> & HR & (u & B & -> & HQ & HV)%δ_arguments_cons)%δ_arguments_cons HT.
  pose proof (active_here _ _ _ _ (reduces_beta u t) (δ_arguments_abstractions _ _ HV)) as Hactive.
  destruct (δ_control_active _ reduces_function reduces_argument T _ _ _ Hactive HT)
    as (s' & Hreduces & HT').
  exists s'. split; [| exact Hreduces]. exists B. simpl. now rewrite (δ_body _ _ _ _ B HQ HR).
Qed.

(** Fact 6.9. The program [app; P] decompiles as [tailapp] above [P] does. *)
Lemma naive_beta a a' s :
  refines a s -> moves_by NaiveStack.machine β a a' -> exists s', refines a' s' /\ reduces s s'.
Proof.
  intros (A & HV & HT) (r & Hstep & Hlabel).
  destruct Hstep as [| | P T R Q V | T R Q V]; try discriminate; apply (naive_call _ _ _ _ _ _ HV).
  - now destruct A as [| t [| u A]].
  - exact HT.
Qed.

(** Fact 6.12 *)
Lemma naive_trichotomy a s : refines a s ->
  reducible (moves NaiveStack.machine) a \/
  (exists P t, a = ([], [P]) /\ represents P t /\ s = Lam t) \/
  (exists n P T, fst a = var n P :: T /\ stuck s).
Proof.
  destruct a as [T V]. intros (A & HV & HT). cbn [fst snd] in *.
  assert (Hmoves : NaiveStack.next (T, V) <> None -> reducible (moves NaiveStack.machine) (T, V)).
  { destruct (NaiveStack.next (T, V)) as [[r b] |] eqn:Hnext; [| easy].
    exists b. exact (computes_step naive_computes _ _ _ Hnext). }
  assert (Hoperands : 2 <= length A -> exists R Q W, V = R :: Q :: W).
  { destruct V as [| R [| Q W]]; [| | eauto].
    - injection HV as <-. simpl. lia.
    - apply δ_arguments_cons in HV as (t & B & -> & _ & [= <-]). simpl. lia. }
  destruct T as [| [| n P | Q P | P |] T].
  - right; left. injection HT as ->. destruct V as [| P V]; [discriminate |].
    apply δ_arguments_cons in HV as (t & B & [= -> <-] & HP & HV). destruct V as [| Q V]; [eauto |].
    now apply δ_arguments_cons in HV as (u & B & [=] & _).
  - left. now apply Hmoves.
  - right; right. exists n, P, T. split; [reflexivity |].
    destruct (δ_control_active (fun s _ => stuck s)) with (P :: T) (Var n :: A) (Var n :: A) s
      as (_ & Hstuck & _); eauto using stuck, active_here, δ_arguments_abstractions.
  - left. now apply Hmoves.
  - left. apply Hmoves. destruct A as [| t [| u A]]; try discriminate.
    destruct Hoperands as (R & Q & W & ->); [simpl; lia | discriminate].
  - left. apply Hmoves. destruct A as [| t [| u A]]; try discriminate.
    destruct Hoperands as (R & Q & W & ->); [simpl; lia | discriminate].
Qed.

Fixpoint commands (P : program) : nat :=
  match P with
  | ret | tailapp => 1
  | var _ P | lam _ P | app P => S (commands P)
  end.

(** Fact 6.1, for τ-steps *)
Lemma naive_tau_terminates a : terminates (moves_by NaiveStack.machine τ) a.
Proof.
  apply (terminates_by_measure _ (fun a => list_sum (map commands (fst a)))).
  intros b b' (r & Hstep & Hlabel). destruct Hstep; try discriminate; simpl; lia.
Qed.

Theorem naive_refinement : refinement NaiveStack.machine reduces refines.
Proof.
  split; eauto using naive_tau, naive_beta, naive_tau_terminates.
  intros a s [Hmoves | [(P & t & _ & _ & ->) | (n & P & T & _ & Hstuck)]]%naive_trichotomy
    [s' Hreduces].
  - exact Hmoves.
  - inversion Hreduces.
  - destruct (stuck_irreducible _ Hstuck _ Hreduces).
Qed.

Lemma naive_load mode s : refines (load (γ mode s ret)) s.
Proof. exists []. simpl. now rewrite δ_γ. Qed.
