(** The calculus of closures is computed by its step function, and performs weak head reduction
    on the terms that its closures stand for. *)

From Coq Require Import Arith Bool Lia List.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.
From Lamella Require Import Name.Calculus Name.WeakHead.
Import ListNotations.

Notation reduces := (unlabelled step).

Lemma next_computes : computes step next.
Proof.
  intros c r c'. split.
  - induction 1 as [| | n e c Hentry | c1 r c1' c2 Hstep IH]; try reflexivity.
    + simpl. now rewrite Hentry.
    + cbn [next]. rewrite IH. now destruct Hstep.
  - revert r c'. induction c as [t e | c1 IH c2 _]; intros r c' Hnext.
    + destruct t as [| t t' | n]; simpl in Hnext; [discriminate | |].
      * injection Hnext as <- <-. constructor.
      * destruct (nth_error e n) eqn:Hentry; [| discriminate].
        injection Hnext as <- <-. now constructor.
    + cbn [next] in Hnext. destruct (next c1) as [[r1 c1'] |], c1 as [[] e |]; try discriminate;
        injection Hnext as <- <-; auto using step.
Qed.

(** ** Instantiation *)

Lemma closure_induction (P : closure -> Prop) :
  (forall t e, Forall P e -> P (Close t e)) -> (forall c1 c2, P c1 -> P c2 -> P (Join c1 c2)) ->
  forall c, P c.
Proof.
  intros Hclose Hjoin. fix IH 1. intros [t e | c1 c2].
  - apply Hclose. induction e as [| c e IHe]; constructor; [apply IH | exact IHe].
  - apply Hjoin; apply IH.
Qed.

Lemma bound_weaken t : forall m n, bound m t = true -> m <= n -> bound n t = true.
Proof.
  induction t as [t IH | t1 IH1 t2 IH2 | k]; cbn [bound]; intros m n.
  - eauto with arith.
  - rewrite !andb_true_iff. intuition eauto.
  - rewrite !Nat.ltb_lt. lia.
Qed.

Lemma substitute_bound u t : forall depth, bound depth t = true -> substitute u depth t = t.
Proof.
  induction t as [t IH | t1 IH1 t2 IH2 | n]; cbn [bound substitute]; intros depth Hbound.
  - now rewrite IH.
  - apply andb_true_iff in Hbound as [H1 H2]. now rewrite IH1, IH2.
  - apply Nat.ltb_lt in Hbound. destruct (Nat.eqb_spec n depth); [lia | reflexivity].
Qed.

Lemma instantiate_bound values t :
  forall depth, bound depth t = true -> instantiate values depth t = t.
Proof.
  induction t as [t IH | t1 IH1 t2 IH2 | n]; cbn [bound instantiate]; intros depth Hbound.
  - now rewrite IH.
  - apply andb_true_iff in Hbound as [H1 H2]. now rewrite IH1, IH2.
  - now rewrite Hbound.
Qed.

Lemma instantiate_closes values t :
  (forall n, closed (values n)) -> forall depth, bound depth (instantiate values depth t) = true.
Proof.
  intros Hvalues. induction t as [t IH | t1 IH1 t2 IH2 | n]; cbn [bound instantiate]; intros depth.
  - apply IH.
  - now rewrite IH1, IH2.
  - destruct (n <? depth) eqn:Hlocal; [exact Hlocal |].
    apply (bound_weaken _ 0); [apply Hvalues | lia].
Qed.

Lemma instantiate_one_more values t :
  (forall n, closed (values n)) -> forall depth,
  substitute (values 0) depth (instantiate (fun n => values (S n)) (S depth) t) =
  instantiate values depth t.
Proof.
  intros Hvalues.
  induction t as [t IH | t1 IH1 t2 IH2 | n]; cbn [substitute instantiate]; intros depth.
  - now rewrite IH.
  - now rewrite IH1, IH2.
  - destruct (Nat.ltb_spec n (S depth)), (Nat.ltb_spec n depth); try lia; cbn [substitute].
    + destruct (Nat.eqb_spec n depth); [lia | reflexivity].
    + destruct (Nat.eqb_spec n depth); [f_equal |]; lia.
    + rewrite substitute_bound; [f_equal; lia |]. apply (bound_weaken _ 0); [apply Hvalues | lia].
Qed.

Lemma entries_closed e :
  Forall (fun c => closed (read_back c)) e -> forall n, closed (entry read_back e n).
Proof. induction 1; intros [| n]; simpl; auto; reflexivity. Qed.

Lemma read_back_closed c : closed (read_back c).
Proof.
  induction c as [t e IH | c1 c2 IH1 IH2] using closure_induction.
  - now apply instantiate_closes, entries_closed.
  - unfold closed. simpl. now rewrite IH1, IH2.
Qed.

Lemma entry_nth_error {A} (read : A -> term) e :
  forall n c, nth_error e n = Some c -> entry read e n = read c.
Proof. induction e; intros [| n] c Hentry; simpl in *; auto; congruence. Qed.

(** ** Closures perform weak head reduction *)

(** (β) is one step on terms, and the other rules change nothing. *)
Lemma step_read_back c r c' : step c r c' ->
  match r with
  | Beta => head_step (read_back c) (read_back c')
  | App | Var => read_back c = read_back c'
  end.
Proof.
  induction 1 as [t e c | | n e c Hentry | c1 r c1' c2 _ IH].
  - cbn [read_back]. rewrite <- (instantiate_one_more _ t); [apply head_beta |].
    apply entries_closed, Forall_forall. auto using read_back_closed.
  - reflexivity.
  - simpl. rewrite Nat.sub_0_r. now apply entry_nth_error.
  - destruct r; simpl; [now constructor | congruence | congruence].
Qed.

(** How many steps a closure can take before the next (β). *)
Definition spine (lookup : nat -> nat) :=
  fix spine (t : term) : nat :=
    match t with
    | Lambda _ => 0
    | Apply function _ => S (spine function)
    | Index n => S (lookup n)
    end.

Fixpoint distance (c : closure) : nat :=
  match c with
  | Close t e => spine (fun n => nth n (map distance e) 0) t
  | Join function _ => distance function
  end.

Lemma step_distance c r c' : step c r c' -> r <> Beta -> distance c' < distance c.
Proof.
  induction 1 as [| | n e c Hentry |]; intros Hrule; simpl; auto; [congruence |].
  rewrite (nth_error_nth _ _ _ (map_nth_error distance _ _ Hentry)). lia.
Qed.

Theorem read_back_simulation : simulation reduces head_step (fun c t => read_back c = t).
Proof.
  apply (stuttering_simulation _ _ _ distance). intros c c' t <- [r Hstep].
  pose proof (step_read_back _ _ _ Hstep) as Hterms.
  destruct r; [left; eauto using plus_one | |];
    right; split; auto; now apply (step_distance _ _ _ Hstep).
Qed.

(** ** A closed term is never stuck *)

Inductive scoped : closure -> Prop :=
| scoped_Close t e : bound (length e) t = true -> Forall scoped e -> scoped (Close t e)
| scoped_Join c1 c2 : scoped c1 -> scoped c2 -> scoped (Join c1 c2).

Lemma step_scoped c r c' : step c r c' -> scoped c -> scoped c'.
Proof.
  induction 1 as [t e c | t t' e | n e c Hentry | c1 r c1' c2 _ IH];
    inversion_clear 1 as [? ? Hbound Hentries | ? ? Hleft Hright].
  - inversion_clear Hleft. constructor; auto.
  - apply andb_true_iff in Hbound as [H1 H2]. auto using scoped.
  - rewrite Forall_forall in Hentries. eauto using nth_error_In.
  - auto using scoped.
Qed.

Lemma scoped_progress c :
  scoped c -> reducible reduces c \/ exists body e, c = Close (Lambda body) e.
Proof.
  unfold reducible, unlabelled. induction 1 as [t e Hbound _ | c1 c2 _ IH _ _].
  - destruct t as [body | t t' | n]; eauto using step.
    apply Nat.ltb_lt, nth_error_Some in Hbound.
    destruct (nth_error e n) eqn:Hentry; [eauto using step | contradiction].
  - left. destruct IH as [(c1' & r & Hstep) | (body & e & ->)]; eauto using step.
Qed.

Theorem closed_normal_form t c :
  closed t -> normal_form reduces (Close t []) c -> weak_head_normal_form t (read_back c).
Proof.
  intros Hclosed [Hstar Hend]. split.
  - destruct (simulation_star read_back_simulation _ _ _ eq_refl Hstar) as (? & Hterms & <-).
    simpl in Hterms. now rewrite instantiate_bound in Hterms.
  - assert (Hscoped : scoped c).
    { refine (star_invariant _ scoped _ _ _ Hstar _); [| now constructor].
      intros a b Ha [r Hstep]. eauto using step_scoped. }
    destruct (scoped_progress _ Hscoped) as [[c' Hstep] | (body & e & ->)].
    + destruct (Hend _ Hstep).
    + simpl. eauto.
Qed.

Theorem closed_diverges t : closed t -> diverges reduces (Close t []) -> diverges head_step t.
Proof. intros Hclosed. now apply read_back_simulation, instantiate_bound. Qed.
