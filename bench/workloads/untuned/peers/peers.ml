(* The programs as an OCaml programmer would write them, with machine integers. Usage: peers NAME N *)

let mix acc x = ((acc * 31) + x) mod 2147483647

let rec randoms bound count seed =
  if count = 0 then [] else let s = seed * 48271 mod 2147483647 in (s mod bound) :: randoms bound (count - 1) s

let rounds f n = List.fold_left mix 0 (List.init n (fun i -> f (i + 1)))

let table bound rows columns seed =
  List.map (fun s -> randoms bound columns (12345 + (s * s))) (randoms 40000 rows seed)

let range low high = List.init (high - low) (fun i -> low + i)
let compare_pair first second (a, b) (c, d) = match first a c with 0 -> second b d | order -> order

module Map = struct
  type colour = Red | Black
  type ('k, 'v) t = Tip | Node of colour * ('k, 'v) t * 'k * 'v * ('k, 'v) t

  let rec lookup order key = function
    | Tip -> None
    | Node (_, l, k, v, r) -> let c = order key k in if c = 0 then Some v else lookup order key (if c < 0 then l else r)

  let balance_left colour l k v r =
    match (colour, l) with
    | Black, (Node (Red, Node (Red, a, i, x, b), j, y, c) | Node (Red, a, i, x, Node (Red, b, j, y, c))) ->
        Node (Red, Node (Black, a, i, x, b), j, y, Node (Black, c, k, v, r))
    | _ -> Node (colour, l, k, v, r)

  let balance_right colour l k v r =
    match (colour, r) with
    | Black, (Node (Red, Node (Red, a, i, x, b), j, y, c) | Node (Red, a, i, x, Node (Red, b, j, y, c))) ->
        Node (Red, Node (Black, l, k, v, a), i, x, Node (Black, b, j, y, c))
    | _ -> Node (colour, l, k, v, r)

  let insert_with order combine key value m =
    let rec go = function
      | Tip -> Node (Red, Tip, key, value, Tip)
      | Node (colour, l, k, v, r) ->
          let c = order key k in
          if c < 0 then balance_left colour (go l) k v r
          else if c = 0 then Node (colour, l, k, combine value v, r)
          else balance_right colour l k v (go r)
    in
    match go m with Tip -> Tip | Node (_, l, k, v, r) -> Node (Black, l, k, v, r)

  let insert order key value m = insert_with order (fun fresh _ -> fresh) key value m
  let of_list order entries = List.fold_left (fun m (k, v) -> insert order k v m) Tip entries

  let to_list m =
    let rec go m later = match m with Tip -> later | Node (_, l, k, v, r) -> go l ((k, v) :: go r later) in
    go m []
end

module Lzw = struct
  let compare_phrase p q = compare_pair Int.compare Int.compare p q

  let rec encode text code next book =
    match text with
    | [] -> [ code ]
    | c :: rest -> (
        match Map.lookup compare_phrase (code, c) book with
        | Some longer -> encode rest longer next book
        | None -> code :: encode rest c (next + 1) (Map.insert compare_phrase (code, c) next book))

  let compress = function [] -> [] | c :: rest -> encode rest c 256 Map.Tip

  let rec decode codes previous next book =
    match codes with
    | [] -> []
    | code :: rest ->
        let phrase =
          match Map.lookup Int.compare code book with Some known -> known | None -> previous @ [ List.hd previous ]
        in
        phrase @ decode rest phrase (next + 1) (Map.insert Int.compare next (previous @ [ List.hd phrase ]) book)

  let alphabet = Map.of_list Int.compare (List.init 256 (fun c -> (c, [ c ])))
  let expand = function [] -> [] | c :: rest -> c :: decode rest [ c ] 256 alphabet

  let main =
    rounds (fun i ->
        let text = List.map (( + ) 97) (List.map2 Int.min (randoms 8 20000 i) (randoms 8 20000 (i + 1000))) in
        let codes = compress text in
        List.fold_left mix (List.fold_left mix 0 codes) (expand codes))
end

module Sudoku = struct
  type place = { row : int; column : int; box : int }

  let sees p q = p.row = q.row || p.column = q.column || p.box = q.box

  let eliminate p (digit : int) =
    List.map (fun ((q, candidates) as cell) ->
        if sees p q then (q, List.filter (fun d -> d <> digit) candidates) else cell)

  let rec extract (measure : 'a -> int) xs least =
    match xs with
    | [] -> (least, [])
    | x :: rest ->
        if measure x < measure least then let found, others = extract measure rest x in (found, least :: others)
        else let found, others = extract measure rest least in (found, x :: others)

  let rec solve = function
    | [] -> Some []
    | cell :: rest ->
        let (p, candidates), others = extract (fun (_, digits) -> List.length digits) rest cell in
        List.find_map (fun d -> Option.map (List.cons (p, d)) (solve (eliminate p d others))) candidates

  let puzzle seed =
    let cell i chance =
      let row = i / 9 and column = i mod 9 in
      let digit = (((3 * row) + (row / 3) + column + seed) mod 9) + 1 in
      ({ row; column; box = (3 * (row / 3)) + (column / 3) }, if chance < 36 then [ digit ] else range 1 10)
    in
    List.mapi cell (randoms 100 81 seed)

  let digest (p, digit) = mix (mix p.row p.column) digit

  let main =
    rounds (fun i -> match solve (puzzle i) with None -> 0 | Some grid -> List.fold_left mix 1 (List.map digest grid))
end

module Polynomials = struct
  let plus a b = (a + b) mod 10007
  let compare_monomial m n = List.compare Int.compare m n

  let collect terms =
    let sums = List.fold_left (fun sums (m, c) -> Map.insert_with compare_monomial plus m c sums) Map.Tip terms in
    List.filter (fun (_, c) -> c <> 0) (Map.to_list sums)

  let times_term (m, a) (n, b) = (List.map2 ( + ) m n, a * b mod 10007)
  let times p q = collect (List.concat_map (fun t -> List.map (times_term t) q) p)
  let rec power p n = if n = 0 then [ ([ 0; 0; 0; 0 ], 1) ] else times p (power p (n - 1))
  let digest (m, c) = List.fold_left mix c m

  let main =
    rounds (fun i ->
        let p = collect (List.combine (table 4 10 4 i) (randoms 10007 10 i)) in
        List.fold_left mix 0 (List.map digest (power p 6)))
end

module Pretty = struct
  type doc = Blank | Text of int list | Line | Beside of doc * doc | Nest of int * doc | Group of doc

  let rec fits room = function
    | [] -> true
    | (i, flat, doc) :: rest -> (
        match doc with
        | Blank -> fits room rest
        | Text s -> let n = List.length s in n <= room && fits (room - n) rest
        | Line -> (not flat) || (room > 0 && fits (room - 1) rest)
        | Beside (a, b) -> fits room ((i, flat, a) :: (i, flat, b) :: rest)
        | Nest (j, a) -> fits room ((i + j, flat, a) :: rest)
        | Group a -> fits room ((i, flat, a) :: rest))

  let rec layout width column = function
    | [] -> []
    | (i, flat, doc) :: rest -> (
        match doc with
        | Blank -> layout width column rest
        | Text s -> s @ layout width (column + List.length s) rest
        | Line when flat -> 32 :: layout width (column + 1) rest
        | Line -> (10 :: List.init i (fun _ -> 32)) @ layout width i rest
        | Beside (a, b) -> layout width column ((i, flat, a) :: (i, flat, b) :: rest)
        | Nest (j, a) -> layout width column ((i + j, flat, a) :: rest)
        | Group a ->
            let level = flat || fits (Int.max 0 (width - column)) ((i, true, a) :: rest) in
            layout width column ((i, level, a) :: rest))

  let text s = Text (List.init (String.length s) (fun i -> Char.code s.[i]))
  let comma = text ","
  let colon = text ": "

  let rec commas = function
    | [] -> Blank
    | [ d ] -> d
    | d :: rest -> Beside (d, Beside (comma, Beside (Line, commas rest)))

  let bracket start body stop =
    Group (Beside (text start, Beside (Nest (2, Beside (Line, body)), Beside (Line, text stop))))

  let word seed = Text (List.map (( + ) 97) (randoms 26 ((seed mod 7) + 1) (seed + 1)))

  let rec document depth seed =
    if depth = 0 then word seed
    else
      let seeds = randoms 1000003 (2 + (seed mod 3)) (seed + 1) in
      if seed mod 2 = 0 then bracket "[" (commas (List.map (document (depth - 1)) seeds)) "]"
      else bracket "{" (commas (List.map (fun s -> Beside (word s, Beside (colon, document (depth - 1) s))) seeds)) "}"

  let main =
    rounds (fun i ->
        let doc = document 6 i in
        List.fold_left mix 0 (List.concat_map (fun width -> layout width 0 [ (0, false, doc) ]) [ 40; 80; 120 ]))
end

module Combinators = struct
  type lambda = Var of int | Lam of int * lambda | App of lambda * lambda
  type comb = S | K | I | Free of int | Ap of comb * comb

  let rec occurs x = function Free y -> x = y | Ap (f, a) -> occurs x f || occurs x a | _ -> false

  let rec abstract x = function
    | Free y when x = y -> I
    | Ap (f, a) as c when occurs x c -> Ap (Ap (S, abstract x f), abstract x a)
    | c -> Ap (K, c)

  let rec translate = function
    | Var x -> Free x
    | Lam (x, body) -> abstract x (translate body)
    | App (f, a) -> Ap (translate f, translate a)

  let step c stack =
    match (c, stack) with
    | Ap (f, a), rest -> Some (f, a :: rest)
    | I, x :: rest | K, x :: _ :: rest -> Some (x, rest)
    | S, f :: g :: x :: rest -> Some (f, x :: Ap (g, x) :: rest)
    | _ -> None

  let rec evaluate fuel c stack n =
    if fuel = 0 then None
    else
      match (step c stack, stack) with
      | Some (next, rest), _ -> evaluate (fuel - 1) next rest n
      | None, [] -> Some n
      | None, a :: rest -> evaluate (fuel - 1) a rest (n + 1)

  let numeral n =
    let rec body k = if k = 0 then Var 1 else App (Var 0, body (k - 1)) in
    Lam (0, Lam (1, body n))

  let plus = Lam (2, Lam (3, Lam (0, Lam (1, App (App (Var 2, Var 0), App (App (Var 3, Var 0), Var 1))))))
  let times = Lam (2, Lam (3, Lam (0, App (Var 2, App (Var 3, Var 0)))))

  let rec expression depth seed =
    if depth = 0 then numeral ((seed mod 3) + 1)
    else
      let operands = List.map (expression (depth - 1)) (randoms 1000003 2 (seed + 1)) in
      List.fold_left (fun f a -> App (f, a)) (if seed mod 3 < 2 then plus else times) operands

  let main =
    rounds (fun i -> Option.value (evaluate 1000000 (translate (expression 4 i)) [ Free 0; Free 1 ] 0) ~default:0)
end

module Kruskal = struct
  type 'a link = Root of int | Parent of 'a
  type edge = { weight : int; u : int; v : int }

  let rec find_root order sets x =
    match Map.lookup order x sets with
    | None -> (x, 0)
    | Some (Root rank) -> (x, rank)
    | Some (Parent y) -> find_root order sets y

  let union order x y sets =
    let a, r = find_root order sets x and b, s = find_root order sets y in
    if order a b = 0 then None
    else if r < s then Some (Map.insert order a (Parent b) sets)
    else if r = s then Some (Map.insert order a (Root (r + 1)) (Map.insert order b (Parent a) sets))
    else Some (Map.insert order b (Parent a) sets)

  let rec forest edges sets =
    match edges with
    | [] -> []
    | e :: rest -> (
        match union Int.compare e.u e.v sets with None -> forest rest sets | Some joined -> e :: forest rest joined)

  let graph seed =
    let edge weight ends = { weight; u = ends / 1000; v = ends mod 1000 } in
    List.map2 edge (randoms 10000 5000 seed) (randoms 1000000 5000 (seed + 1000))

  let lighter a b = Int.compare a.weight b.weight
  let digest e = mix (mix e.weight e.u) e.v

  let main =
    rounds (fun i -> List.fold_left mix 0 (List.map digest (forest (List.stable_sort lighter (graph i)) Map.Tip)))
end

let run = function
  | "lzw" -> Lzw.main
  | "sudoku" -> Sudoku.main
  | "polynomials" -> Polynomials.main
  | "pretty" -> Pretty.main
  | "combinators" -> Combinators.main
  | "kruskal" -> Kruskal.main
  | name -> failwith ("no program named " ^ name)

let () = Printf.printf "%d\n" (run Sys.argv.(1) (int_of_string Sys.argv.(2)))
