(** The heap machine refines the closure machine (sections 9 to 11), and collection is harmless. *)

From Coq Require Import Arith Lia List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Value.Refinement Value.Program Value.Closure Value.Heap.
From Lamella Require Import Value.ClosureProof.
Import ListNotations.

Lemma Forall2_weaken {A B} (R S : A -> B -> Prop) xs ys :
  (forall x y, In x xs -> R x y -> S x y) -> Forall2 R xs ys -> Forall2 S xs ys.
Proof. intros Himplies Hall. induction Hall; simpl in *; auto 6. Qed.

Section Machine.
  Context {PA HA heap : Type} (C : memory PA HA heap).

  Lemma heap_computes : computes (step C) (next C).
  Proof.
    intros current r after. split.
    - destruct 1 as [? ? ? ? ? Hfetch | ? ? ? ? ? ? ? Hfetch Hlookup | ? ? ? ? ? ? Hfetch
        | ? ? ? ? ? ? ? ? ? ? Hfetch Hput | ? ? ? ? ? ? ? ? ? ? Hfetch Hput];
        simpl; now rewrite Hfetch, ?Hlookup, ?Hput.
    - destruct current as [[[| [p a] T] V] H]; simpl; [discriminate |].
      destruct (fetch C p) as [[| n | q | |] |] eqn:Hfetch; try discriminate.
      + intros [= <- <-]. now constructor.
      + destruct (lookup C H a n) eqn:Hlookup; intros [= <- <-]. econstructor; eassumption.
      + intros [= <- <-]. now constructor.
      + destruct V as [| g [| [q b] V]]; try discriminate.
        destruct (put C H g b) eqn:Hput; intros [= <- <-]. now constructor.
      + destruct V as [| g [| [q b] V]]; try discriminate.
        destruct (put C H g b) eqn:Hput; intros [= <- <-]. now constructor.
  Qed.

  (** ** The relations are functional *)

  (** Fact 9.1 *)
  Lemma program_at_functional : functional (program_at C).
  Proof.
    intros p P P' HP. revert P'.
    induction HP as [p Hfetch | p n P Hfetch _ IH | p q Q P Hfetch _ IHQ _ IHP | p P Hfetch _ IH
      | p Hfetch]; intros P' HP'; destruct HP'; try congruence; f_equal; auto; try congruence.
    apply IHQ. congruence.
  Qed.

  (** Fact 10.1 *)
  Lemma environment_at_functional H : functional (environment_at C H).
  Proof.
    intros a E E' HE. revert E'.
    induction HE as [a Hget | a p b c P F E Hget HP _ IHF _ IHE]; intros E' HE';
      destruct HE' as [a Hget' | a p' b' c' P' F' E' Hget' HP' HF' HE']; try congruence.
    rewrite Hget in Hget'. injection Hget' as <- <- <-.
    now rewrite (program_at_functional _ _ _ HP HP'), (IHF _ HF'), (IHE _ HE').
  Qed.

  Lemma stack_functional H : functional (Forall2 (closure_at C H)).
  Proof.
    intros gs es es' Hall. revert es'.
    induction Hall as [| g e gs es [p a P E HP HE] _ IH]; intros es' Hall';
      inversion Hall' as [| ? e' ? ? Hhead Htail]; subst; [reflexivity |].
    inversion Hhead as [? ? P' E' HP' HE']; subst.
    now rewrite (program_at_functional _ _ _ HP HP'), (environment_at_functional _ _ _ _ HE HE'),
      (IH _ Htail).
  Qed.

  Lemma heap_functional : functional (refines C).
  Proof.
    intros a b b' [T V H T' V' HT HV] Hother. inversion Hother; subst.
    f_equal; eapply stack_functional; eassumption.
  Qed.

  (** ** Extension and lookup *)

  (** Fact 10.2 *)
  Lemma environment_extends H H' a E :
    extends C H H' -> environment_at C H a E -> environment_at C H' a E.
  Proof.
    intros Hextends. induction 1 as [a Hget | a p b c P F E Hget HP _ IHF _ IHE];
      econstructor; eauto; rewrite Hextends; eauto; congruence.
  Qed.

  (** Fact 10.3 *)
  Lemma stack_extends H H' gs es :
    extends C H H' -> Forall2 (closure_at C H) gs es -> Forall2 (closure_at C H') gs es.
  Proof.
    intros Hextends. apply Forall2_weaken. intros g e _ [p a P E HP HE].
    constructor; eauto using environment_extends.
  Qed.

  (** Fact 10.4 *)
  Lemma lookup_nth H a E n : environment_at C H a E ->
    match lookup C H a n, nth_error E n with
    | Some g, Some e => closure_at C H g e
    | None, None => True
    | _, _ => False
    end.
  Proof.
    revert a E. induction n as [| n IH]; intros a E HE;
      destruct HE as [a Hget | a p b c P F E Hget HP HF HE]; simpl; rewrite Hget;
      [easy | now constructor | easy | now apply IH].
  Qed.

  (** ** The refinement *)

  Hypothesis C_lawful : lawful C.

  Lemma put_call H g e q b Q F H' c :
    closure_at C H g e -> closure_at C H (q, b) (close Q F) -> put C H g b = (H', c) ->
    closure_at C H' (q, c) (close Q (e :: F)) /\ extends C H H'.
  Proof.
    intros [p a P E HP HE] Hfunction [Hget Hextends]%C_lawful. inversion Hfunction; subst.
    split; [| exact Hextends]. constructor; eauto using at_cons, environment_extends.
  Qed.

  (** Related states take the same rule to related states, or both halt. *)
  Lemma next_agrees a b : refines C a b ->
    match next C a, Closure.next b with
    | Some (r, a'), Some (r', b') => r = r' /\ refines C a' b'
    | None, None => True
    | _, _ => False
    end.
  Proof.
    intros [T V H T' V' [| task task' T0 T0' [p c P E HP HE] HT] HV]; [exact I |].
    destruct HP as [p Hfetch | p n P Hfetch HP | p q Q P Hfetch HQ HP | p P Hfetch HP | p Hfetch];
      simpl; rewrite Hfetch.
    - auto using refines_intro.
    - pose proof (lookup_nth _ _ _ n HE) as Hlookup.
      destruct (lookup C H c n), (nth_error E n); simpl; auto 6 using refines_intro, at_close.
    - auto 6 using refines_intro, at_close.
    - destruct HV as [| g e ? ? Hargument [| [q d] [Q F] W W' Hfunction HV]]; try exact I.
      destruct (put C H g d) as [H' f] eqn:Hput.
      destruct (put_call _ _ _ _ _ _ _ _ _ Hargument Hfunction Hput) as [Hbody Hextends].
      repeat split; [constructor; [exact Hbody |] |]; eauto using stack_extends, at_close.
    - destruct HV as [| g e ? ? Hargument [| [q d] [Q F] W W' Hfunction HV]]; try exact I.
      destruct (put C H g d) as [H' f] eqn:Hput.
      destruct (put_call _ _ _ _ _ _ _ _ _ Hargument Hfunction Hput) as [Hbody Hextends].
      repeat split; [constructor; [exact Hbody |] |]; eauto using stack_extends.
  Qed.

  Theorem heap_refinement : strict_refinement (machine C) Closure.machine (refines C).
  Proof.
    split.
    - intros a b Hagrees%next_agrees (b' & r & Hstep%closure_computes). rewrite Hstep in Hagrees.
      destruct (next C a) as [[r' a'] |] eqn:Hnext; [| contradiction].
      exists a'. exact (computes_step heap_computes _ _ _ Hnext).
    - intros l a a' b Hagrees%next_agrees (r & Hstep%heap_computes & Hlabel).
      rewrite Hstep in Hagrees. destruct (Closure.next b) as [[r' b'] |] eqn:Hnext; [| contradiction].
      destruct Hagrees as [<- Hrefines]. exists b'. split; [exact Hrefines |].
      exists r. split; [now apply closure_computes | exact Hlabel].
  Qed.

  Lemma heap_halted a s : compose (refines C) closure_denotes a s ->
    irreducible (moves (machine C)) a -> exists g H, a = ([], [g], H) /\ Calculus.abstraction s.
  Proof.
    intros (b & Hrefines & Hdenotes) Hhalted.
    destruct (closure_halted b s Hdenotes) as (e & -> & Habstraction).
    - intros b' Hstep. destruct (strict_progress _ _ _ heap_refinement _ _ Hrefines) as [a' Hmoves].
      + now exists b'.
      + exact (Hhalted _ Hmoves).
    - inversion Hrefines as [T V H ? ? HT HV]; subst. inversion HT.
      inversion HV as [| g ? W ? _ HW]. inversion HW. eauto.
  Qed.

  (** ** Collection *)

  Lemma environment_collected roots H H' a E : collected C roots H H' ->
    reachable C H roots a -> environment_at C H a E -> environment_at C H' a E.
  Proof.
    intros Hkept Hreachable HE. induction HE as [a Hget | a p b c P F E Hget HP _ IHF _ IHE].
    - apply at_nil. now rewrite Hkept.
    - apply at_cons with p b c; eauto using reachable_head, reachable_tail. now rewrite Hkept.
  Qed.

  Theorem collection_preserves T V H H' b :
    collected C (T ++ V) H H' -> refines C (T, V, H) b -> refines C (T, V, H') b.
  Proof.
    intros Hkept Hrefines.
    assert (Hroot : forall g e, In g (T ++ V) -> closure_at C H g e -> closure_at C H' g e).
    { intros g e Hin Hat. destruct Hat as [p a P E HP HE].
      constructor; eauto using environment_collected, reachable_root. }
    inversion Hrefines; subst.
    constructor; (eapply Forall2_weaken; [| eassumption]); auto using in_or_app.
  Qed.
End Machine.

(** ** The concrete code and heap *)

Lemma concrete_lawful C : lawful (concrete C).
Proof.
  intros H g a H' b [= <- <-]. split; simpl.
  - now rewrite nth_error_app2, Nat.sub_diag.
  - intros [| n] Hget; simpl in *; [reflexivity |]. rewrite nth_error_app1; [reflexivity |].
    apply nth_error_Some. now destruct (nth_error H n).
Qed.

Lemma ψ_within P C before after :
  C = before ++ ψ P ++ after -> program_at (concrete C) (length before) P.
Proof.
  assert (Hnth : forall before c after, C = before ++ c :: after ->
    nth_error C (length before) = Some c).
  { intros ? ? ? ->. now rewrite nth_error_app2, Nat.sub_diag. }
  assert (Hnext : forall (before : code) c, S (length before) = length (before ++ [c])).
  { intros. rewrite app_length. simpl. lia. }
  revert before after. induction P as [| n P IH | Q IHQ P IHP | P IH |]; simpl;
    intros before after HC; pose proof (Hnth _ _ _ HC) as Hfetch.
  - apply at_ret. simpl. now rewrite Hfetch.
  - apply at_var; simpl; [now rewrite Hfetch |].
    rewrite (Hnext _ (Ivar n)). apply IH with after. now rewrite <- app_assoc.
  - set (c := Ilam (S (length (ψ P)))) in *. apply at_lam with (length (before ++ c :: ψ P)); simpl.
    + rewrite Hfetch, app_length. reflexivity.
    + apply IHQ with after. now rewrite HC, <- !app_assoc.
    + rewrite (Hnext _ c). apply IHP with (ψ Q ++ after). now rewrite HC, <- !app_assoc.
  - apply at_app; simpl; [now rewrite Hfetch |].
    rewrite (Hnext _ Iapp). apply IH with after. now rewrite <- app_assoc.
  - apply at_tailapp. simpl. now rewrite Hfetch.
Qed.

(** Fact 9.2 *)
Lemma ψ_correct P : program_at (concrete (ψ P)) 0 P.
Proof. apply (ψ_within P _ [] []). now rewrite app_nil_r. Qed.
