(** The big-step semantics, for terms that converge (Definition 38) and for terms that diverge
    (Definitions 34 and 47). *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Operators Algol.Syntax.
Import ListNotations.

Inductive value :=
| VFunction (body : term) (e : list closure)
| VPair (t0 t1 : term) (e : list closure)
| VInteger (k : Z)
| VLocation (l : location)
| VStore (σ : store).

(** [e ⊢σ t ⇒ v] *)
Inductive eval (e : list closure) (σ : store) : term -> value -> Prop :=
| eval_Abs t : eval e σ (TLambda t) (VFunction t e)
| eval_Var n t' e' v :
    nth_error e n = Some (Close t' e') -> eval e' σ t' v -> eval e σ (TVar n) v
| eval_App t1 t2 t e' v :
    eval e σ t1 (VFunction t e') -> eval (Close t2 e :: e') σ t v -> eval e σ (TApply t1 t2) v
| eval_Const k : eval e σ (TConst k) (VInteger k)
| eval_Bop o t1 t2 k1 k2 k :
    eval e σ t1 (VInteger k1) -> eval e σ t2 (VInteger k2) -> binary o k1 k2 = Some k ->
    eval e σ (TOperate o t1 t2) (VInteger k)
| eval_Loc l : l < size σ -> eval e σ (TLocation l) (VLocation l)
| eval_Deref t l k :
    eval e σ t (VLocation l) -> fetch σ l = Some k -> eval e σ (TDeref t) (VInteger k)
| eval_Skip : eval e σ TSkip (VStore σ)
| eval_Newvar t σ' k :
    eval (Close (TLocation (size σ)) e :: e) (extend σ 0) t (VStore (extend σ' k)) ->
    eval e σ (TNewVar t) (VStore σ')
| eval_Assign t t' l k :
    eval e σ t (VLocation l) -> eval e σ t' (VInteger k) ->
    eval e σ (TAssign t t') (VStore (update σ l k))
| eval_Comp t t' σ' σ'' :
    eval e σ t (VStore σ') -> eval e σ' t' (VStore σ'') -> eval e σ (TSequence t t') (VStore σ'')
| eval_Print t k : eval e σ t (VInteger k) -> eval e σ (TPrint t) (VStore (emit σ k))
| eval_Rec t1 t e' v :
    eval e σ t1 (VFunction t e') -> eval (Close (TRec t1) e :: e') σ t v -> eval e σ (TRec t1) v
| eval_Pair t0 t1 : eval e σ (TPair t0 t1) (VPair t0 t1 e)
| eval_Fst t t0 t1 e' v : eval e σ t (VPair t0 t1 e') -> eval e' σ t0 v -> eval e σ (TFst t) v
| eval_Snd t t0 t1 e' v : eval e σ t (VPair t0 t1 e') -> eval e' σ t1 v -> eval e σ (TSnd t) v
| eval_Ifz t t' t0 t1 e' k v :
    eval e σ t' (VPair t0 t1 e') -> eval e σ t (VInteger k) ->
    eval e' σ (if (k =? 0)%Z then t0 else t1) v -> eval e σ (TIfz t t') v.

(** A whole program finishes, and this is what it prints. *)
Definition prints (t : term) (integers : list Z) :=
  exists σ, eval [] empty t (VStore σ) /\ output σ = integers.

(** ** Terms that have no value *)

(** [e ⊢σ t ⇒ ?] *)
Inductive goal := Goal (e : list closure) (σ : store) (t : term).

(** The second goal is a premise of the first, and the premises before it have been derived.
    Read each [Goal e σ t] as [e ⊢σ t ⇒ ∞], and these are the paper's coinductive rules. *)
Inductive needs : goal -> goal -> Prop :=
| needs_Var e σ n t' e' :
    nth_error e n = Some (Close t' e') -> needs (Goal e σ (TVar n)) (Goal e' σ t')
| needs_App1 e σ t1 t2 : needs (Goal e σ (TApply t1 t2)) (Goal e σ t1)
| needs_App2 e σ t1 t2 t e' :
    eval e σ t1 (VFunction t e') -> needs (Goal e σ (TApply t1 t2)) (Goal (Close t2 e :: e') σ t)
| needs_Bop1 e σ o t1 t2 : needs (Goal e σ (TOperate o t1 t2)) (Goal e σ t1)
| needs_Bop2 e σ o t1 t2 k :
    eval e σ t1 (VInteger k) -> needs (Goal e σ (TOperate o t1 t2)) (Goal e σ t2)
| needs_Deref e σ t : needs (Goal e σ (TDeref t)) (Goal e σ t)
| needs_Newvar e σ t :
    needs (Goal e σ (TNewVar t)) (Goal (Close (TLocation (size σ)) e :: e) (extend σ 0) t)
| needs_Assign1 e σ t1 t2 : needs (Goal e σ (TAssign t1 t2)) (Goal e σ t1)
| needs_Assign2 e σ t1 t2 l :
    eval e σ t1 (VLocation l) -> needs (Goal e σ (TAssign t1 t2)) (Goal e σ t2)
| needs_Comp1 e σ t1 t2 : needs (Goal e σ (TSequence t1 t2)) (Goal e σ t1)
| needs_Comp2 e σ t1 t2 σ' :
    eval e σ t1 (VStore σ') -> needs (Goal e σ (TSequence t1 t2)) (Goal e σ' t2)
| needs_Print e σ t : needs (Goal e σ (TPrint t)) (Goal e σ t)
| needs_Rec1 e σ t1 : needs (Goal e σ (TRec t1)) (Goal e σ t1)
| needs_Rec2 e σ t1 t e' :
    eval e σ t1 (VFunction t e') -> needs (Goal e σ (TRec t1)) (Goal (Close (TRec t1) e :: e') σ t)
| needs_Fst1 e σ t : needs (Goal e σ (TFst t)) (Goal e σ t)
| needs_Fst2 e σ t t0 t1 e' :
    eval e σ t (VPair t0 t1 e') -> needs (Goal e σ (TFst t)) (Goal e' σ t0)
| needs_Snd1 e σ t : needs (Goal e σ (TSnd t)) (Goal e σ t)
| needs_Snd2 e σ t t0 t1 e' :
    eval e σ t (VPair t0 t1 e') -> needs (Goal e σ (TSnd t)) (Goal e' σ t1)
| needs_Ifz1 e σ t t' : needs (Goal e σ (TIfz t t')) (Goal e σ t')
| needs_Ifz2 e σ t t' t0 t1 e' :
    eval e σ t' (VPair t0 t1 e') -> needs (Goal e σ (TIfz t t')) (Goal e σ t)
| needs_Ifz3 e σ t t' t0 t1 e' k :
    eval e σ t' (VPair t0 t1 e') -> eval e σ t (VInteger k) ->
    needs (Goal e σ (TIfz t t')) (Goal e' σ (if (k =? 0)%Z then t0 else t1)).

(** [e ⊢σ t ⇒ ∞]: the coinductive closure of those rules. *)
Definition eval_diverges e σ t := diverges needs (Goal e σ t).

(** The goal leads to a division by zero, in the store [σ]. *)
Inductive fails (g : goal) (σ : store) : Prop :=
| fails_Bop e o t1 t2 k1 k2 :
    star needs g (Goal e σ (TOperate o t1 t2)) ->
    eval e σ t1 (VInteger k1) -> eval e σ t2 (VInteger k2) -> binary o k1 k2 = None ->
    fails g σ.
