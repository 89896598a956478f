(** Substitutions compose, and reduction commutes with them and frees no variable. *)

From Coq Require Import Arith Bool Lia.
From Lamella Require Import Library.Sequences Name.Calculus Normal.Beta.

(** ** Composition, in four steps *)

Lemma rename_rename t : forall ξ ζ χ,
  (forall n, ζ (ξ n) = χ n) -> rename ζ (rename ξ t) = rename χ t.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros ξ ζ χ Hχ; simpl; f_equal; auto.
  apply IH. intros [| n]; simpl; auto.
Qed.

Lemma subst_rename t : forall ξ σ τ,
  (forall n, σ (ξ n) = τ n) -> subst σ (rename ξ t) = subst τ t.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros ξ σ τ Hτ; simpl; auto; f_equal; auto.
  apply IH. intros [| n]; simpl; congruence.
Qed.

Lemma rename_subst t : forall σ ξ τ,
  (forall n, rename ξ (σ n) = τ n) -> rename ξ (subst σ t) = subst τ t.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros σ ξ τ Hτ; simpl; auto; f_equal; auto.
  apply IH. intros [| n]; simpl; [reflexivity |].
  now rewrite <- Hτ, !(rename_rename _ _ _ (fun n => S (ξ n))).
Qed.

Lemma subst_subst t : forall σ ρ τ,
  (forall n, subst ρ (σ n) = τ n) -> subst ρ (subst σ t) = subst τ t.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros σ ρ τ Hτ; simpl; auto; f_equal; auto.
  apply IH. intros [| n]; simpl; [reflexivity |].
  rewrite <- Hτ, (rename_subst _ _ _ (fun n => rename S (ρ n))) by reflexivity.
  now apply subst_rename.
Qed.

Lemma subst_identity t : forall σ, (forall n, σ n = Index n) -> subst σ t = t.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros σ Hσ; simpl; auto; f_equal; auto.
  apply IH. intros [| n]; simpl; now rewrite ?Hσ.
Qed.

Lemma subst_under σ u t : subst (extend u Index) (subst (under σ) t) = subst (extend u σ) t.
Proof.
  apply subst_subst. intros [| n]; simpl; [reflexivity |].
  rewrite (subst_rename _ _ _ Index) by reflexivity. now apply subst_identity.
Qed.

Lemma beta_subst σ t t' : beta t t' -> beta (subst σ t) (subst σ t').
Proof.
  intros Hbeta. revert σ. induction Hbeta as [t u | | |]; intros σ; simpl; auto using beta.
  rewrite (subst_subst _ _ _ (extend (subst σ u) σ)) by now intros [| n].
  rewrite <- subst_under. apply beta_redex.
Qed.

(** ** Free variables *)

Lemma bound_rename t : forall d d' ξ,
  bound d t = true -> (forall n, n < d -> ξ n < d') -> bound d' (rename ξ t) = true.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros d d' ξ Hbound Hξ; simpl in *.
  - apply (IH _ _ _ Hbound). intros [| n] Hn; simpl; [| specialize (Hξ n)]; lia.
  - apply andb_prop in Hbound as [Ht Hu]. eauto using andb_true_intro.
  - now apply Nat.ltb_lt, Hξ, Nat.ltb_lt.
Qed.

Lemma bound_subst t : forall d d' σ, bound d t = true ->
  (forall n, n < d -> bound d' (σ n) = true) -> bound d' (subst σ t) = true.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros d d' σ Hbound Hσ; simpl in *.
  - apply (IH _ _ _ Hbound). intros [| n] Hn; [reflexivity |].
    apply (bound_rename _ d'); [apply Hσ |]; lia.
  - apply andb_prop in Hbound as [Ht Hu]. eauto using andb_true_intro.
  - now apply Hσ, Nat.ltb_lt.
Qed.

Lemma subst_bound t : forall d σ τ,
  bound d t = true -> (forall n, n < d -> σ n = τ n) -> subst σ t = subst τ t.
Proof.
  induction t as [t IH | t IHt u IHu | n]; intros d σ τ Hbound Hsame; simpl in *.
  - f_equal. apply (IH _ _ _ Hbound). intros [| n] Hn; simpl; [| rewrite Hsame by lia]; reflexivity.
  - apply andb_prop in Hbound as [Ht Hu]. f_equal; eauto.
  - now apply Hsame, Nat.ltb_lt.
Qed.

Lemma beta_bound t t' : beta t t' -> forall d, bound d t = true -> bound d t' = true.
Proof.
  induction 1 as [t u | | |]; intros d; simpl; rewrite ?andb_true_iff; intuition.
  apply (bound_subst _ (S d)); [assumption |]. intros [| n] Hn; [assumption |].
  apply Nat.ltb_lt. lia.
Qed.

(** ** Sequences *)

Lemma star_subst σ t t' : star beta t t' -> star beta (subst σ t) (subst σ t').
Proof. apply (star_image _ _ (subst σ)), beta_subst. Qed.

Lemma star_bound d t t' : star beta t t' -> bound d t = true -> bound d t' = true.
Proof. apply (star_invariant _ (fun t => bound d t = true)). eauto using beta_bound. Qed.

Lemma star_body t t' : star beta t t' -> star beta (Lambda t) (Lambda t').
Proof. apply (star_image _ _ Lambda), beta_body. Qed.

Lemma star_apply t t' u u' :
  star beta t t' -> star beta u u' -> star beta (Apply t u) (Apply t' u').
Proof.
  intros Ht Hu. apply (star_trans _ _ (Apply t' u)).
  - apply (star_image beta _ (fun t => Apply t u)); auto using beta.
  - apply (star_image beta _ (Apply t')); auto using beta.
Qed.
