(** The semantic chain is a chain: each element is at least as defined as the one before. *)

From Coq Require Import Lia List ZArith.
From Lamella Require Import Pcf.Source Pcf.Denotation.
Import ListNotations.

(** The order of the domains. At a function type it also says that both sides are monotone. *)
Fixpoint below (θ : type) : domain θ -> domain θ -> Prop :=
  match θ with
  | Int => fun d e => d = None \/ d = e
  | Arrow θ θ' => fun f g => forall d e, below θ d e -> below θ' (f d) (g e)
  | Product θ θ' => fun p q => below θ (fst p) (fst q) /\ below θ' (snd p) (snd q)
  end.

Fixpoint all_below (π : context) : valuation π -> valuation π -> Prop :=
  match π with
  | [] => fun _ _ => True
  | θ :: π => fun γ δ => below θ (fst γ) (fst δ) /\ all_below π (snd γ) (snd δ)
  end.

Lemma bottom_below θ : forall d, below θ (bottom θ) d.
Proof. induction θ; simpl; auto. Qed.

Lemma lookup_monotone {π n θ} (x : member π n θ) :
  forall γ δ, all_below π γ δ -> below θ (lookup x γ) (lookup x δ).
Proof. induction x; intros γ δ [Hhead Htail]; simpl; auto. Qed.

Lemma strict_monotone op ds es :
  Forall2 (below Int) ds es -> forall ms, below Int (strict op ms ds) (strict op ms es).
Proof.
  induction 1 as [| d e ds es [-> | <-] _ IH]; intros ms.
  - now right.
  - now left.
  - destruct d; [apply IH | now left].
Qed.

Lemma choose_monotone θ d e p q :
  below Int d e -> below (Product θ θ) p q -> below θ (choose d p) (choose e q).
Proof.
  intros [-> | <-] [Hfirst Hsecond]; [apply bottom_below |].
  destruct d as [m |]; simpl; [now destruct (m =? 0)%Z | apply bottom_below].
Qed.

Lemma chain_monotone i : forall j π t θ (D : typing π t θ) γ δ,
  i <= j -> all_below π γ δ -> below θ (chain i D γ) (chain j D δ).
Proof.
  induction i as [| i IH]; intros j π t θ D γ δ Hle Hγ; [apply bottom_below |].
  destruct j as [| j]; [lia |]. apply le_S_n in Hle.
  assert (Hsub : forall u θ' (E : typing π u θ'), below θ' (chain i E γ) (chain j E δ)) by auto.
  destruct D as [t θ θ' D | t u θ θ' D E | n θ x | t θ D | m | op t ts D Ds | t u θ θ' D E
                | t θ θ' D | t θ θ' D | t u θ D E]; cbn [chain].
  - intros d e Hde. now apply IH.
  - apply (Hsub _ _ D), Hsub.
  - now apply lookup_monotone.
  - apply (Hsub _ _ D), Hsub.
  - now right.
  - apply strict_monotone. constructor; [apply Hsub |].
    clear - Hsub. induction Ds as [| π u us E Es IH];
      constructor; [apply (Hsub _ Int) | now apply IH].
  - split; apply Hsub.
  - apply (Hsub _ _ D).
  - apply (Hsub _ _ D).
  - apply choose_monotone; [apply (Hsub _ _ D) | apply (Hsub _ _ E)].
Qed.
