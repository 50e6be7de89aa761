-- The programs as a Haskell programmer would write them, with machine integers. Usage: Peers NAME N
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.Foldable (asum)
import Data.List (foldl', sortBy)
import Data.Maybe (fromMaybe)
import Data.Ord (comparing)
import Prelude hiding (lookup)
import System.Environment (getArgs)

mix :: Int -> Int -> Int
mix acc x = (acc * 31 + x) `rem` 2147483647

randoms :: Int -> Int -> Int -> [Int]
randoms _ 0 _ = []
randoms bound count seed = let !s = seed * 48271 `rem` 2147483647; !x = s `rem` bound in x : randoms bound (count - 1) s

rounds :: (Int -> Int) -> Int -> Int
rounds f n = foldl' mix 0 (map f [1 .. n])

table :: Int -> Int -> Int -> Int -> [[Int]]
table bound rows columns seed = [randoms bound columns (12345 + s * s) | s <- randoms 40000 rows seed]

data Colour = Red | Black
data Map k v = Tip | Node !Colour !(Map k v) !k !v !(Map k v)

lookup :: Ord k => k -> Map k v -> Maybe v
lookup !_ Tip = Nothing
lookup key (Node _ l k v r) = case compare key k of
  LT -> lookup key l
  EQ -> Just v
  GT -> lookup key r

balanceLeft, balanceRight :: Colour -> Map k v -> k -> v -> Map k v -> Map k v
balanceLeft Black (Node Red (Node Red a i x b) j y c) k v r = Node Red (Node Black a i x b) j y (Node Black c k v r)
balanceLeft Black (Node Red a i x (Node Red b j y c)) k v r = Node Red (Node Black a i x b) j y (Node Black c k v r)
balanceLeft colour l k v r = Node colour l k v r
balanceRight Black l k v (Node Red (Node Red a i x b) j y c) = Node Red (Node Black l k v a) i x (Node Black b j y c)
balanceRight Black l k v (Node Red a i x (Node Red b j y c)) = Node Red (Node Black l k v a) i x (Node Black b j y c)
balanceRight colour l k v r = Node colour l k v r

insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith combine !key !value = blacken . go
  where
    go Tip = Node Red Tip key value Tip
    go (Node colour l k v r) = case compare key k of
      LT -> balanceLeft colour (go l) k v r
      EQ -> Node colour l k (combine value v) r
      GT -> balanceRight colour l k v (go r)
    blacken Tip = Tip
    blacken (Node _ l k v r) = Node Black l k v r

insert :: Ord k => k -> v -> Map k v -> Map k v
insert = insertWith const

fromList :: Ord k => [(k, v)] -> Map k v
fromList = foldl' (\m (k, v) -> insert k v m) Tip

toList :: Map k v -> [(k, v)]
toList m = go m []
  where
    go Tip later = later
    go (Node _ l k v r) later = go l ((k, v) : go r later)

lzw :: Int -> Int
lzw = rounds trip
  where
    encode :: [Int] -> Int -> Int -> Map (Int, Int) Int -> [Int]
    encode [] !code !_ !_ = [code]
    encode (c : rest) code next book = case lookup (code, c) book of
      Just longer -> encode rest longer next book
      Nothing -> code : encode rest c (next + 1) (insert (code, c) next book)
    compress [] = []
    compress (c : rest) = encode rest c 256 Tip
    decode [] _ !_ !_ = []
    decode (code : rest) previous next book =
      let phrase = fromMaybe (previous ++ take 1 previous) (lookup code book)
       in phrase ++ decode rest phrase (next + 1) (insert next (previous ++ take 1 phrase) book)
    alphabet = fromList [(c, [c]) | c <- [0 .. 255]]
    expand [] = []
    expand (c : rest) = c : decode rest [c] 256 alphabet
    trip i = foldl' mix (foldl' mix 0 codes) (expand codes)
      where codes = compress (map (+ 97) (zipWith min (randoms 8 20000 i) (randoms 8 20000 (i + 1000))))

data Place = Place !Int !Int !Int

extract :: (a -> Int) -> [a] -> a -> (a, [a])
extract measure = go
  where
    go [] least = (least, [])
    go (x : rest) least
      | measure x < measure least = case go rest x of (found, others) -> (found, least : others)
      | otherwise = case go rest least of (found, others) -> (found, x : others)

sudoku :: Int -> Int
sudoku = rounds (maybe 0 (foldl' mix 1 . map digest) . solve . puzzle)
  where
    sees (Place r c b) (Place s d e) = r == s || c == d || b == e
    eliminate p digit = map (\cell@(q, candidates) -> if sees p q then (q, filter (/= digit) candidates) else cell)
    solve :: [(Place, [Int])] -> Maybe [(Place, Int)]
    solve [] = Just []
    solve (cell : rest) = case extract (length . snd) rest cell of
      ((p, candidates), others) -> asum [((p, d) :) <$> solve (eliminate p d others) | d <- candidates]
    puzzle seed = zipWith cell [0 ..] (randoms 100 81 seed)
      where
        cell i chance = (Place r c (3 * (r `quot` 3) + c `quot` 3), if chance < 36 then [digit] else [1 .. 9])
          where
            (r, c) = i `quotRem` 9
            digit = (3 * r + r `quot` 3 + c + seed) `rem` 9 + 1
    digest (Place r c _, digit) = mix (mix r c) digit

polynomials :: Int -> Int
polynomials = rounds (\i -> foldl' mix 0 (map digest (power (collect (zip (table 4 10 4 i) (randoms 10007 10 i))) 6)))
  where
    plus a b = (a + b) `rem` 10007
    collect :: [([Int], Int)] -> [([Int], Int)]
    collect = filter ((/= 0) . snd) . toList . foldl' (\sums (m, c) -> insertWith plus m c sums) Tip
    times p q = collect [(zipWith (+) m n, a * b `rem` 10007) | (m, a) <- p, (n, b) <- q]
    power p n = iterate (times p) [(replicate 4 0, 1)] !! n
    digest (m, c) = foldl' mix c m

data Doc = Blank | Text [Int] | Line | Beside Doc Doc | Nest !Int Doc | Group Doc
data Task = Task !Int !Bool Doc

pretty :: Int -> Int
pretty = rounds $ \i ->
  let doc = document 6 i in foldl' mix 0 (concatMap (\width -> layout width 0 [Task 0 False doc]) [40, 80, 120])
  where
    fits :: Int -> [Task] -> Bool
    fits !_ [] = True
    fits room (Task i flat doc : rest) = case doc of
      Blank -> fits room rest
      Text s -> let n = length s in n <= room && fits (room - n) rest
      Line -> not flat || room > 0 && fits (room - 1) rest
      Beside a b -> fits room (Task i flat a : Task i flat b : rest)
      Nest j a -> fits room (Task (i + j) flat a : rest)
      Group a -> fits room (Task i flat a : rest)
    layout :: Int -> Int -> [Task] -> [Int]
    layout !_ !_ [] = []
    layout width column (Task i flat doc : rest) = case doc of
      Blank -> layout width column rest
      Text s -> s ++ layout width (column + length s) rest
      Line -> if flat then 32 : layout width (column + 1) rest else 10 : replicate i 32 ++ layout width i rest
      Beside a b -> layout width column (Task i flat a : Task i flat b : rest)
      Nest j a -> layout width column (Task (i + j) flat a : rest)
      Group a -> layout width column (Task i (flat || fits (max 0 (width - column)) (Task i True a : rest)) a : rest)
    text = Text . map fromEnum
    commas [] = Blank
    commas [d] = d
    commas (d : rest) = Beside d (Beside (text ",") (Beside Line (commas rest)))
    bracket start body end = Group (Beside (text start) (Beside (Nest 2 (Beside Line body)) (Beside Line (text end))))
    word seed = Text (map (+ 97) (randoms 26 (seed `rem` 7 + 1) (seed + 1)))
    document :: Int -> Int -> Doc
    document 0 seed = word seed
    document k seed
      | even seed = bracket "[" (commas (map (document (k - 1)) seeds)) "]"
      | otherwise = bracket "{" (commas [Beside (word s) (Beside (text ": ") (document (k - 1) s)) | s <- seeds]) "}"
      where seeds = randoms 1000003 (2 + seed `rem` 3) (seed + 1)

data Lambda = Var !Int | Lam !Int Lambda | App Lambda Lambda
data Comb = S | K | I | Free !Int | Ap !Comb !Comb

combinators :: Int -> Int
combinators = rounds (\i -> fromMaybe 0 (evaluate 1000000 (translate (expression 4 i)) [Free 0, Free 1] 0))
  where
    occurs x (Free y) = x == y
    occurs x (Ap f a) = occurs x f || occurs x a
    occurs _ _ = False
    abstract x (Free y) | x == y = I
    abstract x c@(Ap f a) | occurs x c = Ap (Ap S (abstract x f)) (abstract x a)
    abstract _ c = Ap K c
    translate (Var x) = Free x
    translate (Lam x body) = abstract x (translate body)
    translate (App f a) = Ap (translate f) (translate a)
    step (Ap f a) rest = Just (f, a : rest)
    step I (x : rest) = Just (x, rest)
    step K (x : _ : rest) = Just (x, rest)
    step S (f : g : x : rest) = let !y = Ap g x in Just (f, x : y : rest)
    step _ _ = Nothing
    evaluate :: Int -> Comb -> [Comb] -> Int -> Maybe Int
    evaluate 0 _ _ !_ = Nothing
    evaluate fuel c stack n = case (step c stack, stack) of
      (Just (next, rest), _) -> evaluate (fuel - 1) next rest n
      (Nothing, []) -> Just n
      (Nothing, a : rest) -> evaluate (fuel - 1) a rest (n + 1)
    numeral n = Lam 0 (Lam 1 (iterate (App (Var 0)) (Var 1) !! n))
    plus = Lam 2 (Lam 3 (Lam 0 (Lam 1 (App (App (Var 2) (Var 0)) (App (App (Var 3) (Var 0)) (Var 1))))))
    times = Lam 2 (Lam 3 (Lam 0 (App (Var 2) (App (Var 3) (Var 0)))))
    expression :: Int -> Int -> Lambda
    expression 0 seed = numeral (seed `rem` 3 + 1)
    expression k seed =
      foldl' App (if seed `rem` 3 < 2 then plus else times) (map (expression (k - 1)) (randoms 1000003 2 (seed + 1)))

data Link a = Root !Int | Parent !a
data Edge = Edge {weight :: !Int, from :: !Int, to :: !Int}

findRoot :: Ord a => Map a (Link a) -> a -> (a, Int)
findRoot sets x = case lookup x sets of
  Nothing -> (x, 0)
  Just (Root rank) -> (x, rank)
  Just (Parent y) -> findRoot sets y

union :: Ord a => a -> a -> Map a (Link a) -> Maybe (Map a (Link a))
union x y sets
  | a == b = Nothing
  | otherwise = Just $! case compare r s of
      LT -> insert a (Parent b) sets
      EQ -> insert a (Root (r + 1)) (insert b (Parent a) sets)
      GT -> insert b (Parent a) sets
  where
    (a, r) = findRoot sets x
    (b, s) = findRoot sets y

kruskal :: Int -> Int
kruskal = rounds (\i -> foldl' mix 0 (map digest (forest (sortBy (comparing weight) (graph i)) Tip)))
  where
    forest [] _ = []
    forest (e : rest) sets = maybe (forest rest sets) ((e :) . forest rest) (union (from e) (to e) sets)
    edge w ends = Edge w (ends `quot` 1000) (ends `rem` 1000)
    graph seed = zipWith edge (randoms 10000 5000 seed) (randoms 1000000 5000 (seed + 1000))
    digest (Edge w u v) = mix (mix w u) v

run :: String -> Int -> Int
run "lzw" = lzw
run "sudoku" = sudoku
run "polynomials" = polynomials
run "pretty" = pretty
run "combinators" = combinators
run "kruskal" = kruskal
run name = error ("no program named " ++ name)

main :: IO ()
main = do
  [name, n] <- getArgs
  print (run name (read n))
