(** The binary operators of PCF, Idealized Algol and [.catch], on unbounded integers. *)

From Coq Require Import ZArith.

Inductive operator :=
| Add | Subtract | Multiply | Divide | Modulo
| Less | LessOrEqual | Equal | NotEqual | GreaterOrEqual | Greater.

(** Division rounds down. There is no result for a zero divisor. *)
Definition binary (op : operator) (a b : Z) : option Z :=
  match op with
  | Add => Some (a + b)
  | Subtract => Some (a - b)
  | Multiply => Some (a * b)
  | Divide => if b =? 0 then None else Some (a / b)
  | Modulo => if b =? 0 then None else Some (a mod b)
  | Less => Some (Z.b2z (a <? b))
  | LessOrEqual => Some (Z.b2z (a <=? b))
  | Equal => Some (Z.b2z (a =? b))
  | NotEqual => Some (Z.b2z (negb (a =? b)))
  | GreaterOrEqual => Some (Z.b2z (b <=? a))
  | Greater => Some (Z.b2z (b <? a))
  end%Z.
