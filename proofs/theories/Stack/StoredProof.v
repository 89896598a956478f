(** The paper's Theorem 4: the stored-program machine simulates the concrete machine. *)

From Coq Require Import ZArith List.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Stack.Syntax Stack.Compiler Stack.Bytecode Stack.Store Stack.StoreFacts.
From Lamella Require Import Stack.Assembler Stack.AssemblerProof Stack.Steps Stack.Behaviour.
From Lamella Require Stack.Concrete Stack.Stored.
Import ListNotations.

(** Any number of [Goto] steps. *)
Definition gotos {state} (step : state -> rule -> state -> Prop) :=
  star (fun s s' => step s Goto s').

Lemma gotos_star {state} (step : state -> rule -> state -> Prop) s s' :
  gotos step s s' -> star (unlabelled step) s s'.
Proof. apply (star_image _ _ (fun s => s)). now exists Goto. Qed.

Lemma gotos_plus {state} (step : state -> rule -> state -> Prop) s s' r s'' :
  gotos step s s' -> step s' r s'' -> plus (unlabelled step) s s''.
Proof.
  intros Hgotos%gotos_star Hstep. apply (star_plus_trans _ _ _ _ Hgotos), plus_one. now exists r.
Qed.

Section Stored.
  Variable M : list word.

  (** M ⊨SV *)
  Inductive cell_stored : cell code -> cell Z -> Prop :=
  | integer_stored n : cell_stored (Integer n) (Integer n)
  | closure_stored up π p : represents M p π -> cell_stored (Closure up π) (Closure up p)
  | continuation_stored kp : cell_stored (Continuation kp) (Continuation kp)
  | pointer_stored p : cell_stored (Pointer p) (Pointer p)
  | program_stored π p : represents M p π -> cell_stored (Program π) (Program p).

  (** The paper's Definition 2. *)
  Inductive stored : Concrete.state -> Stored.state -> Prop :=
  | stored_intro π ip up kp σ τ : represents M ip π -> Forall2 cell_stored σ τ ->
      stored (Concrete.State π up kp σ) (Stored.State ip up kp τ).

  Local Hint Constructors cell_stored stored : core.

  Definition same_step (c : option (rule * Concrete.state)) (l : option (rule * Stored.state)) :=
    match c, l with
    | Some (r, c'), Some (r', l') => r = r' /\ stored c' l'
    | None, None => True
    | _, _ => False
    end.

  Lemma find_stored σ τ l up : Forall2 cell_stored σ τ ->
    match find static_link σ l up, find static_link τ l up with
    | Some c, Some d => cell_stored c d
    | None, None => True
    | _, _ => False
    end.
  Proof.
    intros Hstores. destruct (find static_link σ l up) as [c |] eqn:Habove.
    - apply (alike_find Hstores _ static_link) in Habove as (d & -> & Hcell);
        [exact Hcell | now destruct 1].
    - destruct (find static_link τ l up) as [d |] eqn:Hbelow; [| exact I].
      assert (Hflipped : Forall2 (fun d c => cell_stored c d) τ σ)
        by (clear - Hstores; induction Hstores; auto).
      apply (alike_find Hflipped _ static_link) in Hbelow as (c & Hfound & _);
        [congruence | now destruct 1].
  Qed.

  Lemma resume_stored r σ τ k n : Forall2 cell_stored σ τ ->
    same_step (Concrete.resume r σ k n) (Stored.resume r τ k n).
  Proof.
    intros Hstores. unfold Concrete.resume, Stored.resume, saved.
    destruct (alike_from Hstores k) as [| ? ? ? ? [] Hup]; simpl; auto.
    destruct Hup as [| ? ? ? ? [] Hkp]; simpl; auto.
    destruct Hkp as [| ? ? ? ? [] Hslots]; simpl; auto.
    destruct Hslots as [| ? ? ? ? _ [| ? ? ? ? _ Hbelow]]; simpl; auto.
  Qed.

  Lemma stored_in_step c l : stored c l -> exists l',
    gotos (Stored.step M) l l' /\ stored c l' /\
    same_step (Concrete.next c) (Stored.next M l') /\ Stored.result M l' = Concrete.result c.
  Proof.
    intros [π ip up kp σ τ Hcode Hstores].
    pose proof Hcode as Hhere. revert Hhere.
    induction Hcode as [ip n π Hop Harg Hπ _ | ip l' π Hop Harg Hπ _ | ip o π Hop Hπ _
                       | ip q a b π Hop Harg Ha _ Hb _ | ip q body π Hop Harg Hbody _ Hπ _
                       | ip π Hop Hπ _ | ip Hop | ip q π body Hop Harg Hπ _ Hbody _ | ip Hop
                       | ip q π Hop Harg Hq IH]; intros Hhere.
    10: { destruct (IH Hq) as (l' & Hgotos & Hrest). exists l'. split; [| exact Hrest].
          eapply star_step; [now apply (Stored.step_goto M _ _ _ _ q) | exact Hgotos]. }
    all: eexists; split; [apply star_refl |]; split; [now constructor |];
      simpl; rewrite Hop, ?Harg, <- ?(alike_sp Hstores); unfold push_continuation.
    - (* Const *) simpl. auto.
    - (* Fetch *)
      split; [| reflexivity]. pose proof (find_stored _ _ l' up Hstores) as Hfind.
      destruct (find static_link σ l' up), (find static_link τ l' up); try easy.
      destruct Hfind; simpl; auto.
    - (* Operate *)
      destruct Hstores as [| ? ? ? ? [n | | | |] Hrest]; simpl; auto.
      destruct Hrest as [| ? ? ? ? [m | | | |] Hrest]; simpl; auto.
      destruct (binary o m n); simpl; auto.
    - (* Brz *) destruct Hstores as [| ? ? ? ? [[] | | | |] Hrest]; simpl; auto.
    - (* Close *) simpl. auto 6.
    - (* Jsr *)
      destruct Hstores as [| ? ? ? ? Hargument [| ? ? ? ? [] Hrest]]; simpl; auto 10.
    - (* Rts *)
      destruct Hstores as [| ? ? ? ? [] Hrest]; simpl; auto using resume_stored.
    - (* SaveCont *) simpl. auto 10.
    - (* Throw *)
      destruct Hstores as [| ? ? ? ? [] Hrest]; simpl; auto using resume_stored.
      destruct Hrest as [| ? ? ? ? [] Hrest]; simpl; auto using resume_stored.
  Qed.

  Theorem stored_step c l r c' : stored c l -> Concrete.step c r c' ->
    exists l1 l2,
      gotos (Stored.step M) l l1 /\ stored c l1 /\ Stored.step M l1 r l2 /\ stored c' l2.
  Proof.
    intros (l1 & Hgotos & Hl1 & Hboth & _)%stored_in_step Hnext%concrete_computes.
    rewrite Hnext in Hboth. destruct (Stored.next M l1) as [[r' l2] |] eqn:Hlower; [| easy].
    destruct Hboth as [<- Hl2]. apply stored_computes in Hlower. eauto 6.
  Qed.

  Lemma stored_end c l : stored c l -> Concrete.next c = None -> exists l',
    gotos (Stored.step M) l l' /\ Stored.next M l' = None /\ Stored.result M l' = Concrete.result c.
  Proof.
    intros (l' & Hgotos & _ & Hboth & Hresult)%stored_in_step Hend. rewrite Hend in Hboth.
    exists l'. now destruct (Stored.next M l').
  Qed.

  Theorem stored_behaviour c l it : stored c l ->
    behaves Concrete.step Concrete.result c it <-> behaves (Stored.step M) (Stored.result M) l it.
  Proof.
    apply (same_behaviour concrete_computes (stored_computes M) stored (fun _ => O)); clear.
    - intros c c' l Hl [r Hstep].
      destruct (stored_step _ _ _ _ Hl Hstep) as (l1 & l2 & Hgotos & _ & Hlower & Hl2).
      eauto using gotos_plus.
    - intros c l Hl Hend. destruct (stored_end _ _ Hl Hend) as (l' & Hgotos & Hrest).
      eauto using gotos_star.
  Qed.
End Stored.

Lemma stored_start π : stored (assemble π) (Concrete.start π) Stored.start.
Proof. constructor; [apply assemble_represents | constructor]. Qed.
