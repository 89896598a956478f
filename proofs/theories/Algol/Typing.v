(** Simple types, which the paper leaves as future work. Only commands have effects.
    [Cell] is the type that programs write as [var]. *)

From Coq Require Import List.
From Lamella Require Import Algol.Syntax.
Import ListNotations.

Inductive type := Int | Cell | Comm | Arrow (from to : type) | Product (first second : type).

(** The term has the type, in a context and with a store of [size] cells. *)
Inductive typed (size : nat) (π : list type) : term -> type -> Prop :=
| typed_Lambda t θ θ' : typed size (θ :: π) t θ' -> typed size π (TLambda t) (Arrow θ θ')
| typed_Apply t1 t2 θ θ' :
    typed size π t1 (Arrow θ θ') -> typed size π t2 θ -> typed size π (TApply t1 t2) θ'
| typed_Var n θ : nth_error π n = Some θ -> typed size π (TVar n) θ
| typed_Const k : typed size π (TConst k) Int
| typed_Operate o t1 t2 :
    typed size π t1 Int -> typed size π t2 Int -> typed size π (TOperate o t1 t2) Int
| typed_Location l : l < size -> typed size π (TLocation l) Cell
| typed_Deref t : typed size π t Cell -> typed size π (TDeref t) Int
| typed_NewVar t : typed size (Cell :: π) t Comm -> typed size π (TNewVar t) Comm
| typed_Sequence t1 t2 :
    typed size π t1 Comm -> typed size π t2 Comm -> typed size π (TSequence t1 t2) Comm
| typed_Assign t1 t2 :
    typed size π t1 Cell -> typed size π t2 Int -> typed size π (TAssign t1 t2) Comm
| typed_Skip : typed size π TSkip Comm
| typed_Print t : typed size π t Int -> typed size π (TPrint t) Comm
| typed_Rec t θ : typed size π t (Arrow θ θ) -> typed size π (TRec t) θ
| typed_Pair t0 t1 θ0 θ1 :
    typed size π t0 θ0 -> typed size π t1 θ1 -> typed size π (TPair t0 t1) (Product θ0 θ1)
| typed_Fst t θ0 θ1 : typed size π t (Product θ0 θ1) -> typed size π (TFst t) θ0
| typed_Snd t θ0 θ1 : typed size π t (Product θ0 θ1) -> typed size π (TSnd t) θ1
| typed_Ifz t t' θ :
    typed size π t Int -> typed size π t' (Product θ θ) -> typed size π (TIfz t t') θ.

(** A closed command with no location in it: what the front end accepts. *)
Definition is_program t := typed 0 [] t Comm.
