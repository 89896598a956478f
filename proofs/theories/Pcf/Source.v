(** The terms and types of PCF: section 2 of Rodríguez, Pagano and Fridlender, "Proving Correctness
    of a Compiler Using Step-indexed Logical Relations". *)

From Coq Require Import Bool List ZArith.
From Lamella Require Export Library.Operators.
Import ListNotations.

(** ** Operators *)

Fixpoint accumulate (op : operator) (a : Z) (operands : list Z) : option Z :=
  match operands with
  | [] => Some a
  | b :: rest => match binary op a b with Some c => accumulate op c rest | None => None end
  end.

(** An operator takes any positive number of operands, and combines them from the left. *)
Definition operate (op : operator) (operands : list Z) : option Z :=
  match operands with [] => None | a :: rest => accumulate op a rest end.

Definition total (op : operator) : bool :=
  match op with Divide | Modulo => false | _ => true end.

(** ** Terms (Definitions 2.1 and 2.2) *)

Inductive type := Int | Arrow (from to : type) | Product (first second : type).

(** A lambda states the type of its parameter, so that types can be checked by computation. *)
Inductive term :=
| Lambda (parameter : type) (body : term)
| Apply (function argument : term)
| Var (index : nat)
| Rec (function : term)
| Const (m : Z)
| Operate (op : operator) (operands : list term)
| Pair (first second : term)
| Fst (pair : term)
| Snd (pair : term)
| Ifz (test pair : term).

(** The paper's own language, in which every operator has a result. *)
Fixpoint division_free (t : term) : bool :=
  match t with
  | Var _ | Const _ => true
  | Lambda _ t | Rec t | Fst t | Snd t => division_free t
  | Apply t u | Pair t u | Ifz t u => division_free t && division_free u
  | Operate op operands => total op && forallb division_free operands
  end.

(** ** Typing (Figure 1). Derivations are data, since they are what has a denotation. *)

Definition context := list type.

Inductive member : context -> nat -> type -> Type :=
| Here π θ : member (θ :: π) 0 θ
| There π n θ θ' : member π n θ -> member (θ' :: π) (S n) θ.

Inductive typing (π : context) : term -> type -> Type :=
| TyAbs t θ θ' : typing (θ :: π) t θ' -> typing π (Lambda θ t) (Arrow θ θ')
| TyApp t u θ θ' : typing π t (Arrow θ θ') -> typing π u θ -> typing π (Apply t u) θ'
| TyVar n θ : member π n θ -> typing π (Var n) θ
| TyRec t θ : typing π t (Arrow θ θ) -> typing π (Rec t) θ
| TyConst m : typing π (Const m) Int
| TyOp op t ts : typing π t Int -> integers π ts -> typing π (Operate op (t :: ts)) Int
| TyPair t u θ θ' : typing π t θ -> typing π u θ' -> typing π (Pair t u) (Product θ θ')
| TyFst t θ θ' : typing π t (Product θ θ') -> typing π (Fst t) θ
| TySnd t θ θ' : typing π t (Product θ θ') -> typing π (Snd t) θ'
| TyCond t u θ : typing π t Int -> typing π u (Product θ θ) -> typing π (Ifz t u) θ

with integers (π : context) : list term -> Type :=
| TyNil : integers π []
| TyCons t ts : typing π t Int -> integers π ts -> integers π (t :: ts).

Arguments There {π n θ θ'}.
Arguments TyAbs {π t θ θ'}.
Arguments TyApp {π t u θ θ'}.
Arguments TyVar {π n θ}.
Arguments TyRec {π t θ}.
Arguments TyConst {π}.
Arguments TyOp {π} op {t ts}.
Arguments TyPair {π t u θ θ'}.
Arguments TyFst {π t θ θ'}.
Arguments TySnd {π t θ θ'}.
Arguments TyCond {π t u θ}.
Arguments TyNil {π}.
Arguments TyCons {π t ts}.
