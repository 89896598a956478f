(** Substitutions compose, depend only on free variables, and agree with environments. *)

From Coq Require Import List PArith Bool Lia.
From Lamella Require Import Need.Syntax.
Import ListNotations.

Section Induction.
  Variable P : expr -> Prop.

  Definition bodies {label} (cs : list (clause label)) := forall l xs e, In (l, xs, e) cs -> P e.

  Hypothesis apply : forall a args, P (EApply a args).
  Hypothesis construct : forall c args, P (EConstruct c args).
  Hypothesis primitive : forall op args, P (EPrimitive op args).
  Hypothesis raise : forall a, P (ERaise a).
  Hypothesis catch : forall a h, P (ECatch a h).
  Hypothesis letrec : forall bs e, bodies bs -> P e -> P (ELetrec bs e).
  Hypothesis case : forall e z alts, P e -> bodies alts -> P (ECase e z alts).

  Lemma nested_induction : forall e, P e.
  Proof.
    fix IH 1. intros [| | | | | cs e | e z cs]; [now auto .. | apply letrec | apply case];
      try apply IH.
    all: induction cs as [| [[l xs] body] cs IHcs]; intros l' xs' e' Hin; [destruct Hin |].
    all: destruct Hin as [Heq | Hin]; [| exact (IHcs _ _ _ Hin)].
    all: exact (eq_ind body P (IH body) e' (f_equal snd Heq)).
  Qed.
End Induction.

Lemma member_app x xs ys : member x (xs ++ ys) = member x xs || member x ys.
Proof. apply existsb_app. Qed.

Lemma names_map g bs : names (map (map_clause g) bs) = names bs.
Proof. unfold names. rewrite map_map. apply map_ext. now intros [[l xs] e]. Qed.

(** ** Substitutions *)

Lemma subst_nothing e : forall f, (forall x, f x = None) -> subst f e = e.
Proof.
  assert (Hatom : forall f, (forall x, f x = None) -> forall a, subst_atom f a = a).
  { intros f Hf [x | v]; simpl; now rewrite ?Hf. }
  assert (Hhide : forall f xs, (forall x, f x = None) -> forall x, hide xs f x = None).
  { intros f xs Hf x. unfold hide. now destruct (member x xs). }
  induction e as [| | | | a handler | bs e IHbs IHe | e z alts IHe IHalts] using nested_induction;
    intros f Hf; simpl; f_equal; auto; (etransitivity; [apply map_ext_in | apply map_id]); auto.
  - intros [[l xs] body] Hin. simpl. f_equal. eapply IHbs; eauto.
  - intros [[l xs] body] Hin. simpl. f_equal. eapply IHalts; eauto.
Qed.

(** [h] is [f], and then [g]. *)
Definition composes (f g h : substitution) :=
  forall x, h x = match f x with Some v => Some v | None => g x end.

Lemma subst_subst e : forall f g h, composes f g h -> subst g (subst f e) = subst h e.
Proof.
  assert (Hatom : forall f g h, composes f g h ->
                  forall a, subst_atom g (subst_atom f a) = subst_atom h a).
  { intros f g h Hh [x | v]; simpl; [rewrite Hh; now destruct (f x) | reflexivity]. }
  assert (Hhide : forall f g h xs, composes f g h -> composes (hide xs f) (hide xs g) (hide xs h)).
  { intros f g h xs Hh x. unfold hide. now destruct (member x xs). }
  induction e as [| | | | a handler | bs e IHbs IHe | e z alts IHe IHalts] using nested_induction;
    intros f g h Hh; simpl; rewrite ?names_map, ?map_map; f_equal; auto; apply map_ext_in; auto.
  - intros [[l xs] body] Hin. simpl. f_equal. eapply IHbs; eauto.
  - intros [[l xs] body] Hin. simpl. f_equal. eapply IHalts; eauto.
Qed.

Definition agree_on (used : variable -> bool) (f g : substitution) :=
  forall x, used x = true -> f x = g x.

Lemma atoms_agree f g atoms :
  agree_on (fun x => existsb (is_variable x) atoms) f g ->
  map (subst_atom f) atoms = map (subst_atom g) atoms.
Proof.
  intros Hagree. apply map_ext_in. intros [x | v] Hin; simpl; [| reflexivity].
  rewrite Hagree; [reflexivity |]. apply existsb_exists. exists (Var x).
  split; [exact Hin | apply Pos.eqb_refl].
Qed.

Lemma clauses_agree {label} (cs : list (clause label)) outer f g :
  bodies (fun e => forall f g, agree_on (fun x => free x e) f g -> subst f e = subst g e) cs ->
  agree_on (fun x => negb (member x outer) && existsb (free_in_clause (free x) x) cs) f g ->
  map (map_clause (fun xs => subst (hide (xs ++ outer) f))) cs =
  map (map_clause (fun xs => subst (hide (xs ++ outer) g))) cs.
Proof.
  intros IH Hagree. apply map_ext_in. intros [[l xs] e] Hin. simpl. f_equal.
  apply (IH _ _ _ Hin). intros x Hfree. unfold hide. rewrite member_app.
  destruct (member x xs) eqn:Hxs, (member x outer) eqn:Houter; try reflexivity.
  apply Hagree. rewrite Houter. apply existsb_exists. exists (l, xs, e). simpl. now rewrite Hxs.
Qed.

Lemma subst_agree e : forall f g, agree_on (fun x => free x e) f g -> subst f e = subst g e.
Proof.
  induction e as [a args | c args | op args | a | a h | bs e IHbs IHe | e z alts IHe IHalts]
    using nested_induction; intros f g Hagree; simpl.
  - now injection (atoms_agree f g (a :: args) Hagree) as -> ->.
  - now rewrite (atoms_agree f g args Hagree).
  - now rewrite (atoms_agree f g args Hagree).
  - destruct a as [x | v]; simpl; [rewrite (Hagree x (Pos.eqb_refl x)) |]; reflexivity.
  - now injection (atoms_agree f g [a; h] Hagree) as -> ->.
  - f_equal.
    + apply clauses_agree; [exact IHbs |]. intros x [Hbound Hfree]%andb_prop.
      apply Hagree. simpl. rewrite Hbound. apply orb_true_intro. now left.
    + apply IHe. intros x Hfree. unfold hide. destruct (member x (names bs)) eqn:Hbound; [easy |].
      apply Hagree. simpl. rewrite Hbound, Hfree. apply orb_true_r.
  - f_equal.
    + apply IHe. intros x Hfree. apply Hagree. simpl. now rewrite Hfree.
    + apply clauses_agree; [exact IHalts |]. intros x Hfree. apply Hagree, orb_true_intro. now right.
Qed.

(** ** Environments *)

Lemma lookup_app ρ σ x :
  lookup (ρ ++ σ) x = if member x (map fst ρ) then lookup ρ x else lookup σ x.
Proof. induction ρ as [| [y v] ρ IH]; simpl; [| destruct (Pos.eqb x y)]; auto. Qed.

Lemma lookup_outside ρ x : member x (map fst ρ) = false -> lookup ρ x = None.
Proof. induction ρ as [| [y v] ρ IH]; simpl; [| destruct (Pos.eqb x y)]; easy. Qed.

Lemma combine_keys (xs : list variable) (vs : list value) :
  map fst (combine xs vs) = firstn (length vs) xs.
Proof. revert vs. induction xs as [| x xs IH]; intros [| v vs]; simpl; now rewrite ?IH. Qed.

(** To substitute for some bound variables, under the others, is to extend the environment. *)
Lemma subst_extend ρ σ bound others e :
  (forall x, member x bound = member x (map fst ρ) || member x others) ->
  subst (hide others (lookup ρ)) (subst (hide bound (lookup σ)) e) =
  subst (hide others (lookup (ρ ++ σ))) e.
Proof.
  intros Hbound. apply subst_subst. intros x. unfold hide. rewrite Hbound, lookup_app.
  destruct (member x (map fst ρ)) eqn:Hkey, (member x others); try reflexivity.
  simpl. rewrite (lookup_outside _ _ Hkey). now destruct (lookup σ x).
Qed.

Lemma instantiate_extend ρ σ bound e :
  map fst ρ = bound -> instantiate ρ (subst (hide bound (lookup σ)) e) = instantiate (ρ ++ σ) e.
Proof. intros <-. apply (subst_extend ρ σ _ []). intros x. now rewrite orb_false_r. Qed.

Lemma subst_empty xs e : subst (hide xs (lookup [])) e = e.
Proof. apply subst_nothing. intros x. unfold hide. now destruct (member x xs). Qed.

Lemma instantiate_empty e : instantiate [] e = e.
Proof. apply (subst_empty []). Qed.

Lemma subst_trim σ xs e : subst (hide xs (lookup (trim σ xs e))) e = subst (hide xs (lookup σ)) e.
Proof.
  apply subst_agree. intros x Hfree. unfold hide. destruct (member x xs) eqn:Hbound; [easy |].
  induction σ as [| [y v] σ IH]; [reflexivity |]. simpl. destruct (Pos.eqb_spec x y) as [<- | Hne].
  - rewrite Hbound, Hfree. simpl. now rewrite Pos.eqb_refl.
  - destruct (_ && _); [| exact IH]. simpl. now destruct (Pos.eqb_spec x y).
Qed.

Lemma value_of_subst σ a v : subst_atom (lookup σ) a = Val v <-> value_of σ a = Some v.
Proof. destruct a as [x | u]; simpl; [destruct (lookup σ x) |]; split; congruence. Qed.

Lemma values_of_subst σ atoms vs :
  map (subst_atom (lookup σ)) atoms = map Val vs <-> values_of σ atoms = Some vs.
Proof.
  revert vs. induction atoms as [| a atoms IH]; intros vs; simpl; split.
  - now destruct vs.
  - now intros [= <-].
  - destruct vs as [| v vs]; [easy |]. intros [= Ha%value_of_subst Hatoms%IH].
    now rewrite Ha, Hatoms.
  - destruct (value_of σ a) as [v |] eqn:Ha, (values_of σ atoms) as [us |]; try easy.
    intros [= <-]. simpl. f_equal; [now apply value_of_subst | now apply IH].
Qed.

Lemma values_of_closed σ vs : values_of σ (map Val vs) = Some vs.
Proof. apply values_of_subst. apply map_map. Qed.
