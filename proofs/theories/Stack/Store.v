(** The store σ of the three lower levels. It is a list with the top of the stack first, and its
    cells have the addresses [sp σ] down to 1. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Compiler.
Import ListNotations.
Open Scope Z_scope.

Definition sp {A} (σ : list A) := Z.of_nat (length σ).

(** The cells σ(p), σ(p-1), …, or none if there is no address [p]. *)
Definition from {A} (p : Z) (σ : list A) :=
  if p <=? sp σ then skipn (length σ - Z.to_nat p) σ else [].

(** σ(p) *)
Definition read {A} (σ : list A) (p : Z) := hd_error (from p σ).

(** The paper's [find], for cells whose static link is given by [link]. *)
Fixpoint frame_at {A} (link : A -> option Z) (σ : list A) (links : nat) (up : Z) : option Z :=
  match links with
  | O => Some up
  | S links =>
      match read σ (up - 1) with
      | Some cell => match link cell with Some up => frame_at link σ links up | None => None end
      | None => None
      end
  end.

Definition find {A} (link : A -> option Z) (σ : list A) (l : location) (up : Z) : option A :=
  match frame_at link σ (links l) up with
  | Some frame => read σ (match slot_of l with Slot0 => frame | Slot1 => frame - 1 end)
  | None => None
  end.

(** A tagged cell, in which a [P] stands for a program. *)
Inductive cell {P : Type} :=
| Integer (n : Z)
| Closure (up : Z) (body : P)
| Continuation (kp : Z)
| Pointer (p : Z)
| Program (next : P).
Arguments cell : clear implicits.

Definition static_link {P} (c : cell P) :=
  match c with Closure up _ | Pointer up => Some up | _ => None end.

Definition is_value {P} (c : cell P) :=
  match c with Pointer _ | Program _ => false | _ => true end.

Definition holds_zero {P} (c : cell P) := match c with Integer 0 => true | _ => false end.

(** The paper's [push-cont]. *)
Definition push_continuation {P} (next : P) (up kp : Z) (σ : list (cell P)) :=
  Program next :: Pointer up :: Pointer kp :: σ.

(** What [push_continuation] saved at [k], and the store below that frame. *)
Definition saved {P} (σ : list (cell P)) (k : Z) :=
  match from k σ with
  | Program next :: Pointer up :: Pointer kp :: _ :: _ :: σ => Some (next, up, kp, σ)
  | _ => None
  end.
