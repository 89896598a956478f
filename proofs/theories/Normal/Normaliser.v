(** Computes normal forms by need: it evaluates with a heap of suspensions, and goes under a lambda
    by applying it to a new free variable. Free variables are de Bruijn levels. *)

From Coq Require Import Arith Bool List NArith FMapPositive.
From Lamella Require Import Name.Calculus.
Import ListNotations.

(** [body], calling itself [2 ^ n] deep and then [rest]. So a small [fuel] is enough for any run that
    can be waited for, and no run has to be counted beforehand. *)
Fixpoint recurse {A B} (n : nat) (body : (A -> B) -> A -> B) (rest : A -> B) (a : A) : B :=
  match n with
  | 0 => body rest a
  | S n => recurse n body (fun a => recurse n body rest a) a
  end.

Definition recursive {A B} fuel (body : (A -> option B) -> A -> option B) :=
  recurse fuel body (fun _ => None).

Definition environment := list positive.

Inductive neutral := Level (l : N) | Applied (function : neutral) (argument : positive).
Inductive value := Function (body : term) (e : environment) | Neutral (n : neutral).
Inductive cell := Delayed (t : term) (e : environment) | Forced (v : value).

Record heap := Heap { fresh : positive; cells : PositiveMap.t cell }.

Definition write H a c := Heap (fresh H) (PositiveMap.add a c (cells H)).
Definition allocate H c := Heap (Pos.succ (fresh H)) (PositiveMap.add (fresh H) c (cells H)).

Definition evaluate_by evaluate '((H, t, e) : heap * term * environment) : option (heap * value) :=
  match t with
  | Lambda body => Some (H, Function body e)
  | Apply t u =>
      match evaluate (H, t, e) with
      | Some (H, Function body e') => evaluate (allocate H (Delayed u e), body, fresh H :: e')
      | Some (H, Neutral n) => Some (allocate H (Delayed u e), Neutral (Applied n (fresh H)))
      | None => None
      end
  | Index n =>
      match nth_error e n with
      | Some a =>
          match PositiveMap.find a (cells H) with
          | Some (Forced v) => Some (H, v)
          | Some (Delayed t e) =>
              match evaluate (H, t, e) with
              | Some (H, v) => Some (write H a (Forced v), v)
              | None => None
              end
          | None => None
          end
      | None => None
      end
  end.

Definition evaluate fuel := recursive fuel evaluate_by.

Section Quote.
  Variable fuel : nat.

  (** Takes the number of lambdas that it is under. *)
  Variable quote : N * (heap * term * environment) -> option (heap * term).

  Fixpoint quote_neutral (depth : N) (H : heap) (n : neutral) : option (heap * term) :=
    match n with
    | Level l => Some (H, Index (N.to_nat (depth - 1 - l)))
    | Applied n a =>
        match quote_neutral depth H n with
        | Some (H, t) =>
            match quote (depth, (H, Index 0, [a])) with
            | Some (H, u) => Some (H, Apply t u)
            | None => None
            end
        | None => None
        end
    end.

  Definition quote_by '((depth, goal) : N * (heap * term * environment)) :=
    match evaluate fuel goal with
    | Some (H, Function body e) =>
        let variable := Forced (Neutral (Level depth)) in
        match quote (N.succ depth, (allocate H variable, body, fresh H :: e)) with
        | Some (H, body) => Some (H, Lambda body)
        | None => None
        end
    | Some (H, Neutral n) => quote_neutral depth H n
    | None => None
    end.
End Quote.

Definition quote fuel := recursive fuel (quote_by fuel).

Fixpoint is_normal (t : term) : bool :=
  match t with
  | Lambda body => is_normal body
  | Apply (Lambda _) _ => false
  | Apply t u => is_normal t && is_normal u
  | Index _ => true
  end.

Fixpoint equal (t u : term) : bool :=
  match t, u with
  | Lambda t, Lambda u => equal t u
  | Apply t1 t2, Apply u1 u2 => equal t1 u1 && equal t2 u2
  | Index m, Index n => m =? n
  | _, _ => false
  end.

(** A Boolean, since the kernel compares two terms on a stack that a large numeral overflows. *)
Definition test fuel (t result : term) : bool :=
  match quote fuel (0%N, (Heap 1 (PositiveMap.empty _), t, [])) with
  | Some (_, found) => bound 0 t && equal found result && is_normal result
  | None => false
  end.
