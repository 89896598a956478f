(** The normaliser only β-reduces.

    A world gives each address the term that was suspended there, in which [Index l] stands for the
    level [l]. A forced cell holds a reduct of that term. *)

From Coq Require Import Arith Bool List NArith Lia FMapPositive.
From Lamella Require Import Library.Sequences Library.Execution Name.Calculus.
From Lamella Require Import Normal.Beta Normal.BetaProof Normal.Normaliser.
Import ListNotations.

Definition meets {A B} (post : A -> B -> Prop) (f : A -> option B) :=
  forall a b, f a = Some b -> post a b.

Lemma recursive_meets {A B} (post : A -> B -> Prop) fuel body :
  (forall f, meets post f -> meets post (body f)) -> meets post (recursive fuel body).
Proof.
  intros Hbody.
  enough (Hall : forall n rest, meets post rest -> meets post (recurse n body rest))
    by now apply Hall.
  induction n as [| n IH]; intros rest Hrest.
  - exact (Hbody _ Hrest).
  - exact (IH _ (IH _ Hrest)).
Qed.

(** ** What environments, values and heaps stand for *)

Definition world := positive -> option term.
Definition grows (W W' : world) := forall a T, W a = Some T -> W' a = Some T.

Definition holds (W : world) (e : environment) σ :=
  forall n a, nth_error e n = Some a -> W a = Some (σ n).

Inductive stands (W : world) : value -> term -> Prop :=
| stands_function body e σ : holds W e σ -> stands W (Function body e) (subst σ (Lambda body))
| stands_level l : stands W (Neutral (Level l)) (Index (N.to_nat l))
| stands_applied n a T U :
    stands W (Neutral n) T -> W a = Some U -> stands W (Neutral (Applied n a)) (Apply T U).

Inductive suspends (W : world) : cell -> term -> Prop :=
| suspends_delayed t e σ : holds W e σ -> suspends W (Delayed t e) (subst σ t)
| suspends_forced v T V : star beta T V -> stands W v V -> suspends W (Forced v) T.

Definition describes (W : world) H := forall a T, W a = Some T ->
  (a < fresh H)%positive /\ exists c, PositiveMap.find a (cells H) = Some c /\ suspends W c T.

Lemma grows_trans W1 W2 W3 : grows W1 W2 -> grows W2 W3 -> grows W1 W3.
Proof. unfold grows. auto. Qed.

Lemma holds_grows W W' e σ : grows W W' -> holds W e σ -> holds W' e σ.
Proof. unfold holds. auto. Qed.

Lemma stands_grows W W' v V : grows W W' -> stands W v V -> stands W' v V.
Proof. induction 2; eauto using stands, holds_grows. Qed.

Lemma suspends_grows W W' c T : grows W W' -> suspends W c T -> suspends W' c T.
Proof. destruct 2; eauto using suspends, holds_grows, stands_grows. Qed.

Lemma holds_nil W σ : holds W [] σ.
Proof. now intros [| n]. Qed.

Lemma holds_cons W a T e σ : W a = Some T -> holds W e σ -> holds W (a :: e) (extend T σ).
Proof. intros Ha He [| n] b Hb; simpl in *; [congruence | auto]. Qed.

Lemma allocate_describes W H c T : describes W H -> suspends W c T ->
  exists W', grows W W' /\ describes W' (allocate H c) /\ W' (fresh H) = Some T.
Proof.
  intros HW Hc. pose (W' a := if (a =? fresh H)%positive then Some T else W a).
  assert (Hgrows : grows W W').
  { intros a U Ha. unfold W'. destruct (HW _ _ Ha), (Pos.eqb_spec a (fresh H)); [lia | easy]. }
  exists W'. split; [exact Hgrows | split; [| unfold W'; now rewrite Pos.eqb_refl]].
  intros a U Ha. unfold W' in Ha. simpl. destruct (Pos.eqb_spec a (fresh H)) as [-> | Hother].
  - injection Ha as <-. rewrite PositiveMap.gss. split; [lia | eauto using suspends_grows].
  - destruct (HW _ _ Ha) as (Hbelow & c' & Hfind & Hc').
    rewrite PositiveMap.gso by exact Hother. split; [lia | eauto using suspends_grows].
Qed.

Lemma write_describes W H a c T :
  describes W H -> W a = Some T -> suspends W c T -> describes W (write H a c).
Proof.
  intros HW Ha Hc b U Hb. simpl. destruct (HW _ _ Hb) as [Hbelow Hcell]. split; [exact Hbelow |].
  destruct (Pos.eq_dec b a) as [-> | Hother].
  - rewrite PositiveMap.gss. exists c. split; congruence.
  - now rewrite PositiveMap.gso.
Qed.

(** ** Evaluation *)

Definition evaluated '((H, t, e) : heap * term * environment) '((H', v) : heap * value) :=
  forall W σ, describes W H -> holds W e σ ->
  exists W' V, grows W W' /\ describes W' H' /\ star beta (subst σ t) V /\ stands W' v V.

Lemma evaluate_sound fuel : meets evaluated (evaluate fuel).
Proof.
  apply recursive_meets. intros f IH [[H t] e] [H' v] Hrun W σ HW He.
  destruct t as [body | t u | n]; simpl in Hrun.
  - injection Hrun as <- <-. exists W, (subst σ (Lambda body)). unfold grows.
    auto using star_refl, stands.
  - destruct (f (H, t, e)) as [[H1 v1] |] eqn:Hfunction; [| discriminate].
    destruct (IH _ _ Hfunction W σ HW He) as (W1 & F & Hgrows1 & HW1 & Hstar & HF).
    destruct (allocate_describes W1 H1 (Delayed u e) (subst σ u) HW1)
      as (W2 & Hgrows2 & HW2 & Hargument); [eauto using suspends, holds_grows |].
    apply (stands_grows _ _ _ _ Hgrows2) in HF.
    pose proof (star_apply _ _ _ _ Hstar (star_refl _ (subst σ u))) as Hleft.
    destruct v1 as [body e' | n].
    + inversion HF as [? ? σ' He' | |]; subst.
      destruct (IH _ _ Hrun W2 _ HW2 (holds_cons _ _ _ _ _ Hargument He'))
        as (W3 & V & Hgrows3 & HW3 & Hbody & HV).
      exists W3, V. rewrite <- subst_under in Hbody.
      eauto 9 using grows_trans, (star_trans _ _ _ _ Hleft), star_step, beta_redex.
    + injection Hrun as <- <-. exists W2, (Apply F (subst σ u)).
      eauto 7 using grows_trans, stands.
  - destruct (nth_error e n) as [a |] eqn:Ha; [apply He in Ha | discriminate].
    destruct (HW _ _ Ha) as (_ & c & Hfind & Hc). rewrite Hfind in Hrun. simpl.
    destruct Hc as [t e' σ' He' | v' T V Hstar HV].
    + destruct (f (H, t, e')) as [[H1 v1] |] eqn:Hforce; [injection Hrun as <- <- | discriminate].
      destruct (IH _ _ Hforce W σ' HW He') as (W1 & V & Hgrows & HW1 & Hstar & HV).
      exists W1, V. eauto 8 using write_describes, suspends.
    + injection Hrun as <- <-. exists W, V. unfold grows. auto.
Qed.

(** ** Quotation *)

(** From levels to indices, under [depth] lambdas. *)
Definition indices (depth : N) (l : nat) := Index (N.to_nat depth - 1 - l).

Definition quotes W depth T '((H', result) : heap * term) :=
  bound (N.to_nat depth) T = true ->
  exists W', grows W W' /\ describes W' H' /\ star beta (subst (indices depth) T) result.

Definition quoted '((depth, (H, t, e)) : N * (heap * term * environment)) outcome :=
  forall W σ, describes W H -> holds W e σ -> quotes W depth (subst σ t) outcome.

Lemma quote_neutral_sound f depth W H : meets quoted f -> describes W H -> forall n T outcome,
  stands W (Neutral n) T -> quote_neutral f depth H n = Some outcome -> quotes W depth T outcome.
Proof.
  intros Hf HW. induction n as [l | n IH a]; intros T [H' result] HT Hrun Hbound; simpl in Hrun;
    inversion HT as [| | ? ? F U HF HU]; subst.
  - injection Hrun as <- <-. exists W. rewrite !N2Nat.inj_sub. unfold grows. auto using star_refl.
  - apply andb_prop in Hbound as [HboundF HboundU].
    destruct (quote_neutral f depth H n) as [[H1 t] |]; [| discriminate].
    destruct (f _) as [[H2 u] |] eqn:Hargument; [injection Hrun as <- <- | discriminate].
    destruct (IH _ _ HF eq_refl HboundF) as (W1 & Hgrows1 & HW1 & Hleft).
    destruct (Hf _ _ Hargument W1 (extend U Index) HW1) as (W2 & Hgrows2 & HW2 & Hright);
      [auto using holds_cons, holds_nil | exact HboundU |].
    exists W2. simpl. eauto using grows_trans, star_apply.
Qed.

(** Giving the variable of a lambda the next level, and then its index again, changes nothing. *)
Lemma open_body depth B : bound (S (N.to_nat depth)) B = true ->
  let opened := subst (extend (Index (N.to_nat depth)) Index) B in
  bound (N.to_nat (N.succ depth)) opened = true /\
  subst (indices (N.succ depth)) opened = subst (under (indices depth)) B.
Proof.
  intros Hbound. split.
  - apply (bound_subst _ _ _ _ Hbound). intros [| n] Hn; apply Nat.ltb_lt; lia.
  - erewrite subst_subst by (intros n; reflexivity). apply (subst_bound _ _ _ _ Hbound).
    intros [| n] Hn; simpl; unfold indices; f_equal; lia.
Qed.

Lemma quote_sound fuel : meets quoted (quote fuel).
Proof.
  apply recursive_meets. intros f IH [depth [[H t] e]] [H' result] Hrun W σ HW He Hbound.
  unfold quote_by in Hrun. pose proof (evaluate_sound fuel (H, t, e)) as Hevaluated.
  destruct (evaluate fuel (H, t, e)) as [[H1 v] |]; [| discriminate].
  destruct (Hevaluated _ eq_refl W σ HW He) as (W1 & V & Hgrows1 & HW1 & Hstar & HV).
  enough (Hrest : quotes W1 depth V (H', result)).
  { destruct (Hrest (star_bound _ _ _ Hstar Hbound)) as (W2 & Hgrows2 & HW2 & Hresult).
    exists W2. eauto 6 using grows_trans, star_trans, star_subst. }
  destruct v as [body e' | n]; [| exact (quote_neutral_sound _ _ _ _ IH HW1 _ _ _ HV Hrun)].
  destruct (f _) as [[H2 normal] |] eqn:Hbody; [injection Hrun as <- <- | discriminate].
  inversion HV as [? ? σ' He' | |]; subst. intros [Hopened Hclosed]%(open_body depth).
  destruct (allocate_describes W1 H1 (Forced (Neutral (Level depth))) (Index (N.to_nat depth)) HW1)
    as (W2 & Hgrows2 & HW2 & Hvariable); [eauto using suspends, stands, star_refl |].
  rewrite subst_under in Hopened, Hclosed. apply (holds_grows _ _ _ _ Hgrows2) in He'.
  destruct (IH _ _ Hbody W2 _ HW2 (holds_cons _ _ _ _ _ Hvariable He') Hopened)
    as (W3 & Hgrows3 & HW3 & Hnormal).
  exists W3. rewrite Hclosed in Hnormal. apply star_body in Hnormal. eauto using grows_trans.
Qed.

(** ** The tests *)

Lemma equal_sound t : forall u, equal t u = true -> t = u.
Proof.
  induction t as [t IH | t1 IH1 t2 IH2 | m]; intros [u | u1 u2 | n]; simpl; try discriminate;
    rewrite ?andb_true_iff, ?Nat.eqb_eq; intuition f_equal; auto.
Qed.

Lemma is_normal_sound t : is_normal t = true -> irreducible beta t.
Proof.
  intros Hnormal t' Hbeta. induction Hbeta as [| | t | t]; simpl in Hnormal; [easy | auto | |];
    destruct t; try discriminate; apply andb_prop in Hnormal; tauto.
Qed.

Lemma test_sound fuel t result : test fuel t result = true -> normalises t result.
Proof.
  unfold test.
  pose proof (quote_sound fuel (0%N, (Heap 1 (PositiveMap.empty _), t, []))) as Hquoted.
  destruct (quote _ _) as [[H found] |]; [| discriminate].
  intros [[Hclosed ->%equal_sound]%andb_prop Hnormal%is_normal_sound]%andb_prop.
  assert (Hsame : forall σ, subst σ t = t).
  { intros σ. rewrite (subst_bound _ _ _ Index Hclosed) by easy. now apply subst_identity. }
  destruct (Hquoted _ eq_refl (fun _ => None) Index) as (W & _ & _ & Hstar);
    [easy | apply holds_nil | now rewrite Hsame |].
  now rewrite !Hsame in Hstar.
Qed.

(** ** Halting, for any machine *)

Definition halt {state rule} (next : state -> option (rule * state)) fuel :=
  recursive fuel (fun rest a => match next a with Some (_, b) => rest b | None => Some a end).

Definition halts {state rule} (next : state -> option (rule * state)) fuel a :=
  if halt next fuel a then true else false.

Lemma halts_sound {state rule} {step : state -> rule -> state -> Prop} {next} fuel a :
  computes step next -> halts next fuel a = true -> exists b, normal_form (unlabelled step) a b.
Proof.
  intros Hnext. enough (Hmeets : meets (normal_form (unlabelled step)) (halt next fuel)).
  { unfold halts. specialize (Hmeets a). destruct (halt next fuel a); [eauto | discriminate]. }
  apply recursive_meets. intros rest IH b c. destruct (next b) as [[r b'] |] eqn:Hb.
  - intros [Hstar Hend]%IH. split; eauto using star_step, (computes_step Hnext).
  - intros [= <-]. split; [apply star_refl | now apply (computes_irreducible Hnext)].
Qed.
