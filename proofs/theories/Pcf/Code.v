(** The machine's code and the compiler (Definition 3.1 and Figure 5). *)

From Coq Require Import List ZArith.
From Lamella Require Import Pcf.Source.

Inductive code :=
| Grab (next : code)
| Push (pushed next : code)
| Access (index : nat)
| Fix (next : code)
| Pair (first second : code)
| Fst
| Snd
| Frame (op : operator) (arity : nat)
| Const (m : Z).

Fixpoint compile (t : term) : code :=
  match t with
  | Lambda _ t => Grab (compile t)
  | Apply t u => Push (compile u) (compile t)
  | Var n => Access n
  | Rec t => Fix (compile t)
  | Source.Const m => Const m
  | Operate op ts => fold_left (fun next t => Push (compile t) next) ts (Frame op (length ts))
  | Source.Pair t u => Pair (compile t) (compile u)
  | Source.Fst t => Push Fst (compile t)
  | Source.Snd t => Push Snd (compile t)
  | Ifz t u => Push (compile t) (compile u)
  end.
