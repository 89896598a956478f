(** Reading a store that has grown, and reading two stores that are alike cell by cell. *)

From Coq Require Import ZArith List Lia.
From Lamella Require Import Stack.Compiler Stack.Store.
Import ListNotations.

Section Addresses.
  Context {A : Type}.
  Implicit Types σ τ : list A.

  (** The paper's [τ =p σ], with the top of [τ] for [p]. *)
  Definition extends σ τ := exists above, σ = above ++ τ.

  Lemma extends_refl σ : extends σ σ.
  Proof. now exists []. Qed.

  Lemma extends_push c σ τ : extends σ τ -> extends (c :: σ) τ.
  Proof. intros [above ->]. now exists (c :: above). Qed.

  Lemma extends_pop c σ τ : extends σ (c :: τ) -> extends σ τ.
  Proof. intros [above ->]. exists (above ++ [c]). now rewrite <- app_assoc. Qed.

  Lemma sp_push c σ : sp (c :: σ) = sp σ + 1.
  Proof. unfold sp. simpl length. lia. Qed.

  Lemma sp_positive σ : 0 <= sp σ.
  Proof. unfold sp. lia. Qed.

  Lemma extends_sp σ τ : extends σ τ -> sp τ <= sp σ.
  Proof. intros [above ->]. unfold sp. rewrite app_length. lia. Qed.

  Lemma from_extends σ τ p : extends σ τ -> p = sp τ -> from p σ = τ.
  Proof.
    intros Hextends ->. unfold from. rewrite (proj2 (Z.leb_le _ _) (extends_sp _ _ Hextends)).
    destruct Hextends as [above ->]. unfold sp.
    now rewrite Nat2Z.id, app_length, Nat.add_sub, skipn_app, skipn_all, Nat.sub_diag.
  Qed.

  Lemma from_inversion p σ c τ : from p σ = c :: τ -> extends σ (c :: τ) /\ p = sp (c :: τ).
  Proof.
    unfold from, sp. destruct (Z.leb_spec p (Z.of_nat (length σ))) as [Hp |]; [| discriminate].
    intros Hskip. split.
    - exists (firstn (length σ - Z.to_nat p) σ). now rewrite <- Hskip, firstn_skipn.
    - apply (f_equal (@length A)) in Hskip. rewrite skipn_length in Hskip. simpl length in *. lia.
  Qed.

  Lemma from_grown σ σ' p c τ : extends σ' σ -> from p σ = c :: τ -> from p σ' = c :: τ.
  Proof.
    intros [newer ->] [[above ->] Hp]%from_inversion. apply from_extends; [| exact Hp].
    exists (newer ++ above). apply app_assoc.
  Qed.

  Lemma from_bottom σ p : p <= 0 -> from p σ = [].
  Proof.
    intros Hp. destruct (from p σ) as [| c τ] eqn:Hfrom; [reflexivity |].
    apply from_inversion in Hfrom as [_ ->]. rewrite sp_push in Hp. pose proof (sp_positive τ). lia.
  Qed.

  Lemma read_extends σ c τ p : extends σ (c :: τ) -> p = sp τ + 1 -> read σ p = Some c.
  Proof.
    intros Hextends ->. unfold read.
    now rewrite (from_extends _ _ _ Hextends) by now rewrite sp_push.
  Qed.

  (** The two slots of the frame at [up]. *)
  Lemma frame_slots σ up a b c first second τ :
    from (up + 3) σ = a :: b :: c :: first :: second :: τ ->
    read σ up = Some first /\ read σ (up - 1) = Some second /\ extends σ (second :: τ).
  Proof.
    intros [Hextends Hup]%from_inversion. rewrite !sp_push in Hup.
    do 3 apply extends_pop in Hextends.
    split; [apply (read_extends _ _ _ _ Hextends); rewrite sp_push; lia |].
    apply extends_pop in Hextends.
    split; [apply (read_extends _ _ _ _ Hextends); lia | exact Hextends].
  Qed.

  Lemma find_further link σ n m up :
    find link σ (Location (S n) m) up =
    match read σ (up - 1) with
    | Some c => match link c with Some up => find link σ (Location n m) up | None => None end
    | None => None
    end.
  Proof.
    unfold find. simpl. destruct (read σ (up - 1)) as [c |]; [now destruct (link c) | easy].
  Qed.
End Addresses.

#[export] Hint Resolve extends_refl extends_push : core.

Lemma alike_length {A B} {alike : A -> B -> Prop} {σ τ} : Forall2 alike σ τ -> length σ = length τ.
Proof. induction 1; simpl; congruence. Qed.

Lemma alike_skip {A B} {alike : A -> B -> Prop} {σ τ} :
  Forall2 alike σ τ -> forall n, Forall2 alike (skipn n σ) (skipn n τ).
Proof. induction 1; intros [| n]; simpl; auto. Qed.

Section Alike.
  Context {A B : Type} {alike : A -> B -> Prop} {σ : list A} {τ : list B}.
  Hypothesis Hstores : Forall2 alike σ τ.

  Lemma alike_sp : sp σ = sp τ.
  Proof. unfold sp. now rewrite (alike_length Hstores). Qed.

  Lemma alike_from p : Forall2 alike (from p σ) (from p τ).
  Proof.
    unfold from. rewrite alike_sp, (alike_length Hstores). destruct (p <=? sp τ); [| constructor].
    now apply alike_skip.
  Qed.

  Lemma alike_read p a : read σ p = Some a -> exists b, read τ p = Some b /\ alike a b.
  Proof. unfold read. destruct (alike_from p); intros [= <-]. simpl. eauto. Qed.

  Lemma alike_find linkA linkB l up a :
    (forall a b up, alike a b -> linkA a = Some up -> linkB b = Some up) ->
    find linkA σ l up = Some a -> exists b, find linkB τ l up = Some b /\ alike a b.
  Proof.
    intros Hlinks. destruct l as [n m]. revert up. induction n as [| n IH]; intros up.
    - apply alike_read.
    - rewrite !find_further. destruct (read σ (up - 1)) as [c |] eqn:Hread; [| discriminate].
      destruct (alike_read _ _ Hread) as (d & -> & Halike).
      destruct (linkA c) as [outer |] eqn:Hlink; [| discriminate].
      rewrite (Hlinks _ _ _ Halike Hlink). apply IH.
  Qed.
End Alike.
