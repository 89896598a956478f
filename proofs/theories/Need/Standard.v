(** Lamella's primitives: one instance of [Primitives], on which certificates rest.

    Every operand that is an evaluated thunk has already been replaced by its literal. *)

From Coq Require Import List Bool ZArith FMapPositive Floats.SpecFloat Decimal.
From Lamella Require Import Need.Syntax Need.Heap.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Numbers *)

Definition wrap (n : Z) := Z.land (n + Z.shiftl 1 63) (Z.ones 64) - Z.shiftl 1 63.
Definition bit_length (n : Z) := if n =? 0 then 0 else Z.log2 (Z.abs n) + 1.
Definition shift_right (n places : Z) := Z.shiftr n (Z.min (Z.max places 0) (bit_length n)).
Definition dividing (f : Z -> Z -> Z) (m n : Z) := if n =? 0 then None else Some (f m n).

Definition on_integers (op : primitive) (m n : Z) : option Z :=
  match op with
  | Add => Some (m + n)
  | Subtract => Some (m - n)
  | Multiply => Some (m * n)
  | Divide => dividing Z.div m n
  | Modulo => dividing Z.modulo m n
  | Quotient => dividing Z.quot m n
  | Remainder => dividing Z.rem m n
  | Gcd => Some (Z.gcd m n)
  | Less => Some (Z.b2z (m <? n))
  | LessOrEqual => Some (Z.b2z (m <=? n))
  | Equal => Some (Z.b2z (m =? n))
  | NotEqual => Some (Z.b2z (negb (m =? n)))
  | GreaterOrEqual => Some (Z.b2z (n <=? m))
  | Greater => Some (Z.b2z (n <? m))
  | WrappingAdd => Some (wrap (m + n))
  | WrappingSubtract => Some (wrap (m - n))
  | WrappingMultiply => Some (wrap (m * n))
  | And => Some (Z.land m n)
  | Or => Some (Z.lor m n)
  | Xor => Some (Z.lxor m n)
  | ShiftLeft => Some (Z.shiftl m (Z.min (Z.max n 0) (Z.shiftl 1 24)))
  | ShiftRight => Some (shift_right m n)
  | ByteAt => Some (if n <? 0 then 0 else Z.land (shift_right (Z.abs m) (8 * n)) 255)
  | System => Some (-1) (* The host offers no service. *)
  | _ => None
  end.

(** Rounds towards zero, and saturates. *)
Definition truncate (x : spec_float) :=
  let limit := Z.shiftl 1 63 in
  Z.max (- limit) (Z.min (limit - 1)
    match x with
    | S754_finite negative m e => cond_Zopp negative (Z.shiftl (Zpos m) e)
    | S754_infinity negative => cond_Zopp negative limit
    | S754_zero _ | S754_nan => 0
    end).

Definition on_ints (op : primitive) (m n : Z) : option Z :=
  let total f := Some (if n =? 0 then 0 else f m n) in
  match op with
  | AddInt => Some (m + n)
  | SubtractInt => Some (m - n)
  | MultiplyInt => Some (m * n)
  | DivideInt => total Z.div
  | ModuloInt => total Z.modulo
  | QuotientInt => total Z.quot
  | RemainderInt => total Z.rem
  | AndInt => Some (Z.land m n)
  | OrInt => Some (Z.lor m n)
  | XorInt => Some (Z.lxor m n)
  | ShiftLeftInt => Some (Z.shiftl m (n mod 64))
  | ShiftRightInt => Some (Z.shiftr m (n mod 64))
  | LessInt => Some (Z.b2z (m <? n))
  | LessOrEqualInt => Some (Z.b2z (m <=? n))
  | EqualInt => Some (Z.b2z (m =? n))
  | _ => None
  end.

(** The leading bit of a normal significand carries into the exponent. Not-a-number has no bits
    that all processors agree on. *)
Definition bits_of_double (x : spec_float) : option Z :=
  let signed negative n := Some (n - Z.shiftl (Z.b2z negative) 63) in
  match x with
  | S754_zero negative => signed negative 0
  | S754_finite negative m e => signed negative (Z.shiftl (e + 1074) 52 + Zpos m)
  | S754_infinity negative => signed negative (Z.shiftl 2047 52)
  | S754_nan => None
  end.

Definition double_of_bits (n : Z) : spec_float :=
  let negative := n <? 0 in
  match Z.land (Z.shiftr n 52) 2047, Z.land n (Z.ones 52) with
  | 0, 0 => S754_zero negative
  | 0, fraction => S754_finite negative (Z.to_pos fraction) (-1074)
  | 2047, 0 => S754_infinity negative
  | 2047, _ => S754_nan
  | biased, fraction => S754_finite negative (Z.to_pos (fraction + Z.shiftl 1 52)) (biased - 1075)
  end.

Definition on_literals (op : primitive) (operands : list literal) : option literal :=
  match op, operands with
  | _, [Integer m; Integer n] => option_map Integer (on_integers op m n)
  | WrapInt, [Integer n] => Some (Integer (wrap n))
  | BitLength, [Integer n] => Some (Integer (bit_length n))
  | IntegerToInt, [Integer n] => Some (Int (wrap n))
  | IntToInteger, [Int n] => Some (Integer n)
  | _, [Int m; Int n] => option_map (fun result => Int (wrap result)) (on_ints op m n)
  | AddDouble, [Double x; Double y] => Some (Double (SFadd 53 1024 x y))
  | SubtractDouble, [Double x; Double y] => Some (Double (SFsub 53 1024 x y))
  | MultiplyDouble, [Double x; Double y] => Some (Double (SFmul 53 1024 x y))
  | DivideDouble, [Double x; Double y] => Some (Double (SFdiv 53 1024 x y))
  | NegateDouble, [Double x] => Some (Double (SFopp x))
  | SqrtDouble, [Double x] => Some (Double (SFsqrt 53 1024 x))
  | LessDouble, [Double x; Double y] => Some (Int (Z.b2z (SFltb x y)))
  | LessOrEqualDouble, [Double x; Double y] => Some (Int (Z.b2z (SFleb x y)))
  | EqualDouble, [Double x; Double y] => Some (Int (Z.b2z (SFeqb x y)))
  | IntToDouble, [Int n] => Some (Double (binary_normalize 53 1024 n 0 false))
  | DoubleToInt, [Double x] => Some (Int (truncate x))
  | DoubleBits, [Double x] => option_map Int (bits_of_double x)
  | BitsDouble, [Int n] => Some (Double (double_of_bits n))
  | _, _ => None
  end.

Fixpoint literals (vs : list value) : option (list literal) :=
  match vs with
  | [] => Some []
  | Literal l :: vs => option_map (cons l) (literals vs)
  | Pointer _ :: _ => None
  end.

Fixpoint digits (d : uint) : list Z :=
  match d with
  | Nil => []
  | D0 d => 48 :: digits d | D1 d => 49 :: digits d | D2 d => 50 :: digits d
  | D3 d => 51 :: digits d | D4 d => 52 :: digits d | D5 d => 53 :: digits d
  | D6 d => 54 :: digits d | D7 d => 55 :: digits d | D8 d => 56 :: digits d
  | D9 d => 57 :: digits d
  end.

Definition decimal (n : Z) := match Z.to_int n with Pos d => digits d | Neg d => 45 :: digits d end.

(** ** Cells, input and output *)

(** A place that has not been written holds [initial]. Place [i] has the key [i + 1]. *)
Record cell := { places : Z; initial : value; stored : PositiveMap.t value }.

Record host := Host {
  unread : list Z;
  written : list Z; (* the last byte first *)
  cells : PositiveMap.t cell;
  next_cell : positive
}.

Definition start (input : list Z) := Host input [] (PositiveMap.empty _) 1.
Definition output (s : host) := rev_append (written s) [].

Definition integer (n : Z) := Literal (Integer n).

Definition new_cell (c : cell) (s : host) :=
  let all := PositiveMap.add (next_cell s) c (cells s) in
  Some (Literal (Cell (next_cell s)), Host (unread s) (written s) all (Pos.succ (next_cell s))).

Definition new_array (n : Z) (v : value) (s : host) :=
  if (0 <=? n) && (n <? Z.shiftl 1 63) then new_cell (Build_cell n v (PositiveMap.empty _)) s else None.

(** A packed array is a cell whose places hold 64 raw bits each. *)
Definition is_packed (c : cell) := match initial c with Literal (Int _) => true | _ => false end.

Definition with_cell (packed : bool) (k : positive) (s : host) (use : cell -> option (value * host)) :=
  match PositiveMap.find k (cells s) with
  | Some c => if Bool.eqb (is_packed c) packed then use c else None
  | None => None
  end.

Definition with_place packed k (i : Z) s (use : cell -> positive -> value * host) :=
  with_cell packed k s (fun c =>
    if (0 <=? i) && (i <? places c) then Some (use c (Z.to_pos (i + 1))) else None).

Definition read_place packed k i s :=
  with_place packed k i s (fun c key =>
    (match PositiveMap.find key (stored c) with Some v => v | None => initial c end, s)).

Definition write_place packed k i (v : value) s :=
  with_place packed k i s (fun c key =>
    let changed := Build_cell (places c) (initial c) (PositiveMap.add key v (stored c)) in
    (integer 0, Host (unread s) (written s) (PositiveMap.add k changed (cells s)) (next_cell s))).

(** Gives [use] the place of element [i], its bits, and how far up them the element lies. *)
Definition with_element (width : Z) k i s (use : Z -> Z -> Z -> option (value * host)) :=
  let place := i * width / 64 in
  match read_place true k place s with
  | Some (Literal (Int bits), _) => use place bits ((i * width) mod 64)
  | _ => None
  end.

Definition element (width bits shift : Z) := Z.land (Z.shiftr bits shift) (Z.ones width).

Definition load_element width operands s :=
  match operands with
  | [Literal (Cell k); Literal (Int i)] =>
      with_element width k i s (fun _ bits shift =>
        Some (Literal (Int (wrap (element width bits shift))), s))
  | _ => None
  end.

Definition store_element width operands s :=
  match operands with
  | [Literal (Cell k); Literal (Int i); Literal (Int n)] =>
      with_element width k i s (fun place bits shift =>
        let change := element width n 0 - element width bits shift in
        write_place true k place (Literal (Int (wrap (bits + Z.shiftl change shift)))) s)
  | _ => None
  end.

Definition write_bytes (bytes : list Z) (s : host) :=
  Some (integer 0, Host (unread s) (rev_append bytes (written s)) (cells s) (next_cell s)).

Definition on_host (op : primitive) (operands : list value) (s : host) : option (value * host) :=
  match op, operands with
  | IsInteger, [v] => Some (integer match v with Literal (Integer _) => 1 | _ => 0 end, s)
  | NewCell, [v] => new_array 1 v s
  | NewArray, [Literal (Integer n); v] => new_array n v s
  | CopyArray, [Literal (Cell k)] => with_cell false k s (fun c => new_cell c s)
  | ArrayLength, [Literal (Cell k)] => with_cell false k s (fun c => Some (integer (places c), s))
  | ReadCell, [Literal (Cell k)] => read_place false k 0 s
  | ReadArray, [Literal (Cell k); Literal (Integer i)] => read_place false k i s
  | WriteCell, [Literal (Cell k); v] => write_place false k 0 v s
  | WriteArray, [Literal (Cell k); Literal (Integer i); v] => write_place false k i v s
  | NewPacked, [Literal (Integer n)] => new_array n (Literal (Int 0)) s
  | CopyPacked, [Literal (Cell k)] => with_cell true k s (fun c => new_cell c s)
  | Load8, _ => load_element 8 operands s
  | Load16, _ => load_element 16 operands s
  | Load32, _ => load_element 32 operands s
  | Load64, _ => load_element 64 operands s
  | Store8, _ => store_element 8 operands s
  | Store16, _ => store_element 16 operands s
  | Store32, _ => store_element 32 operands s
  | Store64, _ => store_element 64 operands s
  | ReadByte, [] =>
      Some (integer (hd (-1) (unread s)), Host (tl (unread s)) (written s) (cells s) (next_cell s))
  | WriteByte, [Literal (Integer n)] => if (0 <=? n) && (n <? 256) then write_bytes [n] s else None
  | WriteDecimal, [Literal (Integer n)] => write_bytes (decimal n) s
  | _, _ => None
  end.

Definition standard_delta op operands s :=
  match option_map (on_literals op) (literals operands) with
  | Some (Some l) => Some (Literal l, s)
  | _ => on_host op operands s
  end.

#[export] Instance standard : Primitives := { world := host; delta := standard_delta }.
