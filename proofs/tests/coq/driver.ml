(* Calls extracted functions on data from standard input. It reads their types from the compiler's
   own interface file, so a tower needs no parser or printer of its own.

   Data is a line of words in prefix order: each node is its head, then its number of parts. A head
   is a constructor, a nat in decimal, another number in binary after "0b", "[" for a list, or "{"
   for a record. A question is a function applied to its arguments. The answer is the result, or
   "! 0" if that takes too long or too much stack. *)

open Types

type shape =
  | Number of string  (* the name of its type *)
  | List of shape
  | Data of constructor list Lazy.t

and constructor = { name : string; tag : int; parts : shape list }

let environment =
  Compmisc.init_path ();
  Compmisc.initial_env ()

(* ---- Types *)

let applied typ =
  match (Ctype.expand_head environment typ).desc with
  | Tconstr (path, arguments, _) -> (path, arguments)
  | _ -> failwith (Format.asprintf "%a is not first-order data" Printtyp.type_expr typ)

let rec key typ =
  let path, arguments = applied typ in
  Path.name path ^ "(" ^ String.concat "," (List.map key arguments) ^ ")"

(* Extraction puts this before a name that does not start with a capital. *)
let coq_name name =
  if String.starts_with ~prefix:"Coq_" name then String.sub name 4 (String.length name - 4)
  else name

let shapes = Hashtbl.create 64

let rec shape_of typ =
  if not (Hashtbl.mem shapes (key typ)) then Hashtbl.add shapes (key typ) (new_shape typ);
  Hashtbl.find shapes (key typ)

and new_shape typ =
  let path, arguments = applied typ in
  match (Path.last path, arguments) with
  | (("nat" | "positive" | "coq_N" | "coq_Z") as name), [] -> Number name
  | "list", [ item ] -> List (shape_of item)
  | _ -> Data (lazy (constructors path arguments))

(* OCaml numbers the constructors with parts and those without separately. *)
and constructors path arguments =
  let declaration = Env.find_type path environment in
  let part typ = shape_of (Ctype.apply environment declaration.type_params typ arguments) in
  let add earlier case =
    let parts =
      match case.cd_args with
      | Cstr_tuple types -> List.map part types
      | Cstr_record _ -> failwith "extraction makes no inline records"
    in
    let alike other = (other.parts == []) = (parts == []) in
    let tag = List.length (List.filter alike earlier) in
    { name = coq_name (Ident.name case.cd_id); tag; parts } :: earlier
  in
  match declaration.type_kind with
  | Type_variant (cases, _) -> List.fold_left add [] cases
  | Type_record (fields, _) ->
      [ { name = "{"; tag = 0; parts = List.map (fun field -> part field.ld_type) fields } ]
  | _ -> failwith (Path.name path ^ " is abstract")

(* ---- Numbers, laid out as extraction lays out Coq's *)

type nat = O | S of nat
type positive = XI of positive | XO of positive | XH
type integer = Zero | Positive of positive | Negative of positive  (* N lacks the last *)

let to_number kind text =
  let rec unary total n = if n = 0 then total else unary (S total) (n - 1) in
  let positive bits =
    let append high bit = if bit = '1' then XI high else XO high in
    String.fold_left append XH (String.sub bits 1 (String.length bits - 1))
  in
  match (kind, String.split_on_char 'b' text) with
  | "nat", [ decimal ] -> Obj.repr (unary O (int_of_string decimal))
  | ("coq_N" | "coq_Z"), [ "0"; "0" ] -> Obj.repr Zero
  | ("coq_N" | "coq_Z"), [ "0"; bits ] -> Obj.repr (Positive (positive bits))
  | "coq_Z", [ "-0"; bits ] -> Obj.repr (Negative (positive bits))
  | "positive", [ "0"; bits ] when bits <> "0" -> Obj.repr (positive bits)
  | _ -> failwith (text ^ " is not a " ^ kind)

let of_number kind value =
  let rec count total = function O -> total | S rest -> count (total + 1) rest in
  let rec bits low = function
    | XH -> String.concat "" ("0b1" :: low)
    | XI high -> bits ("1" :: low) high
    | XO high -> bits ("0" :: low) high
  in
  match kind with
  | "nat" -> string_of_int (count 0 (Obj.obj value))
  | "positive" -> bits [] (Obj.obj value)
  | _ -> (
      match Obj.obj value with
      | Zero -> "0b0"
      | Positive n -> bits [] n
      | Negative n -> "-" ^ bits [] n)

(* ---- Data *)

let node () = Scanf.scanf " %s %d" (fun head count -> (head, count))

let rec read shape =
  match (shape, node ()) with
  | Number kind, (digits, 0) -> to_number kind digits
  | List item, ("[", count) -> Obj.repr (Array.to_list (Array.init count (fun _ -> read item)))
  | Data (lazy cases), (head, count) -> (
      let fits case = (case.name = head || case.name = "{") && List.length case.parts = count in
      match List.find_opt fits cases with
      | Some { tag; parts = []; _ } -> Obj.repr tag
      | Some { tag; parts; _ } ->
          let block = Obj.new_block tag count in
          List.iteri (fun index part -> Obj.set_field block index (read part)) parts;
          block
      | None ->
          let names = String.concat ", " (List.map (fun case -> case.name) cases) in
          failwith (Printf.sprintf "%s with %d parts is none of %s" head count names))
  | _, (head, _) -> failwith (head ^ " stands where a number or a list should")

let rec write out shape value =
  match shape with
  | Number kind -> Printf.bprintf out "%s 0 " (of_number kind value)
  | List item ->
      let items : Obj.t list = Obj.obj value in
      Printf.bprintf out "[ %d " (List.length items);
      List.iter (write out item) items
  | Data (lazy cases) ->
      let constant = Obj.is_int value in
      let tag = if constant then Obj.obj value else Obj.tag value in
      let case = List.find (fun case -> case.tag = tag && (case.parts == []) = constant) cases in
      Printf.bprintf out "%s %d " case.name (List.length case.parts);
      List.iteri (fun index part -> write out part (Obj.field value index)) case.parts

(* ---- Questions *)

let rec signature typ =
  match (Ctype.expand_head environment typ).desc with
  | Tarrow (_, parameter, rest, _) ->
      let parameters, result = signature rest in
      (shape_of parameter :: parameters, result)
  | _ -> ([], shape_of typ)

let rec force_all seen = function
  | Number _ -> ()
  | List item -> force_all seen item
  | Data cases when List.memq cases !seen -> ()
  | Data cases ->
      seen := cases :: !seen;
      List.iter (fun case -> List.iter (force_all seen) case.parts) (Lazy.force cases)

let functions =
  let describe (name, path, value) =
    let path = Option.get (Longident.unflatten path) in
    let parameters, result = signature (snd (Env.find_value_by_name path environment)).val_type in
    (* The timer must not interrupt a suspension, which would then fail for ever. *)
    force_all (ref []) result;
    (name, (value, parameters, result))
  in
  List.map describe Extracted.functions

exception Too_long

let allow seconds =
  ignore (Unix.setitimer ITIMER_VIRTUAL { it_interval = 0.; it_value = seconds })

let answer (name, count) =
  let value, parameters, result = List.assoc name functions in
  if count <> List.length parameters then failwith (name ^ " has another number of parameters");
  let arguments = List.rev (List.fold_left (fun all it -> read it :: all) [] parameters) in
  let out = Buffer.create 4096 in
  try
    allow 1.;
    write out result (List.fold_left (fun f it -> (Obj.obj f) it) value arguments);
    allow 0.;
    Buffer.contents out
  with Too_long | Stack_overflow ->
    allow 0.;
    "! 0"

let () =
  Sys.set_signal Sys.sigvtalrm (Signal_handle (fun _ -> raise Too_long));
  try
    while true do
      print_endline (answer (node ()))
    done
  with End_of_file -> ()
