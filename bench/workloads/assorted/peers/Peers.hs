-- The programs as a Haskell programmer would write them, with machine integers. Usage: Peers NAME N
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import Data.Maybe (fromMaybe)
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

data Term = Var !Int | Lam Term | App Term Term | Tuple Term Term | First Term | Second Term | Choose Term Term
data Ty = Unknown !Int | Arrow Ty Ty | Product Ty Ty
data Typing = Typing !Ty !Int !(Map Int Ty)

unify :: Int -> Int
unify = rounds (\i -> maybe 0 (\(Typing t _ s) -> digest (substitute s t)) (infer (program 5 i) [] 0 Tip))
  where
    substitute s t = case t of
      Unknown v -> maybe t (substitute s) (lookup v s)
      Arrow a b -> Arrow (substitute s a) (substitute s b)
      Product a b -> Product (substitute s a) (substitute s b)
    resolve s (Unknown v) | Just u <- lookup v s = resolve s u
    resolve _ t = t
    occurs v (Unknown w) = v == w
    occurs v (Arrow a b) = occurs v a || occurs v b
    occurs v (Product a b) = occurs v a || occurs v b
    assign v t@(Unknown w) s = Just $! if v == w then s else insert v t s
    assign v t s = if occurs v (substitute s t) then Nothing else Just $! insert v t s
    equate t u s = case (resolve s t, resolve s u) of
      (Unknown v, other) -> assign v other s
      (other, Unknown v) -> assign v other s
      (Arrow a b, Arrow c d) -> equate a c s >>= equate b d
      (Product a b, Product c d) -> equate a c s >>= equate b d
      _ -> Nothing
    infer :: Term -> [Ty] -> Int -> Map Int Ty -> Maybe Typing
    infer term env !n0 !s0 = case term of
      Var i -> Just (Typing (env !! i) n0 s0)
      Lam body -> do
        Typing t n s <- infer body (Unknown n0 : env) (n0 + 1) s0
        Just (Typing (Arrow (Unknown n0) t) n s)
      App f a -> two f a (\t u n s -> Typing (Unknown n) (n + 1) <$> equate t (Arrow u (Unknown n)) s)
      Tuple a b -> two a b (\t u n s -> Just (Typing (Product t u) n s))
      First p -> project 0 p
      Second p -> project 1 p
      Choose a b -> two a b (\t u n s -> Typing t n <$> equate t u s)
      where
        two a b finish = do
          Typing t n1 s1 <- infer a env n0 s0
          Typing u n2 s2 <- infer b env n1 s1
          finish t u n2 s2
        project side p = do
          Typing t n s <- infer p env n0 s0
          Typing (Unknown (n + side)) (n + 2) <$> equate t (Product (Unknown n) (Unknown (n + 1))) s
    x = Var 0
    program :: Int -> Int -> Term
    program 0 seed = Lam $ case if seed `rem` 25 == 0 then 4 else seed `rem` 4 of
      0 -> x
      1 -> First x
      2 -> Second x
      3 -> Tuple (Second x) (First x)
      _ -> Choose (First x) (Second x)
    program k seed = Lam $ case map (program (k - 1)) (randoms 1000003 2 (seed + 1)) of
      [f, g] -> if seed `rem` 3 == 0 then Tuple (App f x) (App g x) else App f (App g x)
      _ -> x
    digest (Unknown v) = v
    digest (Arrow a b) = mix (mix 1 (digest a)) (digest b)
    digest (Product a b) = mix (mix 2 (digest a)) (digest b)

data Heap a = Hollow | Heap !Int !a !(Heap a) !(Heap a)

meld :: (a -> a -> Bool) -> Heap a -> Heap a -> Heap a
meld le = go
  where
    go Hollow h = h
    go g Hollow = g
    go g@(Heap _ x a b) h@(Heap _ y c d) = if le x y then make x a (go b h) else make y c (go g d)
    make x a b = if rank a < rank b then Heap (rank a + 1) x b a else Heap (rank b + 1) x a b
    rank Hollow = 0
    rank (Heap r _ _ _) = r

dijkstra :: Int -> Int
dijkstra = rounds (\i -> foldl' mix 0 (map snd (toList (search (network i) (push (0, 0) Hollow) Tip))))
  where
    nearer :: (Int, Int) -> (Int, Int) -> Bool
    nearer a b = fst a <= fst b
    push x = meld nearer (Heap 1 x Hollow Hollow)
    search _ Hollow !settled = settled
    search graph (Heap _ (d, v) a b) settled = case lookup v settled of
      Just _ -> search graph rest settled
      Nothing -> search graph (foldl' relax rest (fromMaybe [] (lookup v graph))) (insert v d settled)
      where
        rest = meld nearer a b
        relax h (w, u) = let !far = d + w in push (far, u) h
    network seed = fromList (zip [0 ..] (zipWith zip (table 100 2000 6 seed) (table 2000 2000 6 (seed + 1000))))

data Item = Item !Int !Int !Int

memoised :: Ord k => k -> (Map k v -> (v, Map k v)) -> Map k v -> (v, Map k v)
memoised key compute memo = case lookup key memo of
  Just value -> (value, memo)
  Nothing -> let !(value, later) = compute memo; !known = insert key value later in (value, known)

knapsack :: Int -> Int
knapsack = rounds (\i -> fst (best (stock i) 500 Tip))
  where
    best [] !_ known = (0, known)
    best (Item label weight worth : rest) room known = memoised (label, room) compute known
      where
        compute memo
          | room < weight = best rest room memo
          | otherwise =
              let !(without, memo1) = best rest room memo
                  !(with, memo2) = best rest (room - weight) memo1
               in (max without (worth + with), memo2)
    stock = zipWith (\label r -> Item label (r `rem` 60 + 1) (r `quot` 60)) [0 ..] . randoms 60000 50

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition test (x : rest) = case partition test rest of (yes, no) -> if test x then (x : yes, no) else (yes, x : no)

quicksort, mergeSort :: (a -> a -> Bool) -> [a] -> [a]
quicksort _ [] = []
quicksort le (pivot : rest) = case partition (le pivot) rest of
  (high, low) -> quicksort le low ++ pivot : quicksort le high
mergeSort le = go
  where
    go xs@(_ : _ : _) = case split xs of (ys, zs) -> merge (go ys) (go zs)
    go xs = xs
    split [] = ([], [])
    split (x : rest) = case split rest of (ys, zs) -> (x : zs, ys)
    merge [] ys = ys
    merge xs [] = xs
    merge xs@(x : xr) ys@(y : yr) = if le x y then x : merge xr ys else y : merge xs yr

sorts :: Int -> Int
sorts = rounds $ \i ->
  let numbers = randoms 100000 5000 i
      places = map snd (mergeSort (\a b -> fst a <= fst b) (zip numbers [0 ..]))
   in foldl' mix (foldl' mix 0 (quicksort (<=) numbers)) places

negamax :: (p -> [p]) -> (p -> Int) -> Int -> p -> Int -> Int -> Int
negamax moves score = deeper
  where
    deeper 0 position !_ !_ = score position
    deeper depth position alpha beta = case moves position of
      [] -> score position
      options -> go options alpha
      where
        go [] !best = best
        go (next : rest) best =
          let value = 1000 - deeper (depth - 1) next (1000 - beta) (1000 - best)
           in if beta <= value then value else go rest (max best value)

data Board = Board [Int] !Int [Int] !Int

minimax :: Int -> Int
minimax = rounds (\i -> negamax moves score 8 (Board (randoms 8 6 i) 0 (randoms 8 6 (i + 1000)) 0) 0 1000)
  where
    sow :: [Int] -> Int -> ([Int], Int)
    sow (pit : rest) seeds | seeds > 0, !more <- pit + 1, (sown, over) <- sow rest (seeds - 1) = (more : sown, over)
    sow pits !seeds = (pits, seeds)
    play (Board mine store theirs rival) i = case drop i mine of
      seeds : later | seeds > 0 ->
        let !(sown, over) = sow later seeds
            !(across, spare) = sow theirs (max 0 (over - 1))
         in [Board across rival (take i mine ++ 0 : sown) (store + min over 1 + spare)]
      _ -> []
    moves b = concatMap (play b) [0 .. 5]
    score (Board mine store theirs rival) = 500 + 4 * store + sum mine - 4 * rival - sum theirs

data Queue a = Queue {size :: !Int, front :: [a], back :: [a]}
data Customer = Customer !Int !Int
data Shop = Shop {line :: !(Queue Customer), served, waited, takings, lost :: !Int}

enqueue :: a -> Queue a -> Queue a
enqueue !x q = q {size = size q + 1, back = x : back q}

dequeue :: Queue a -> Maybe (a, Queue a)
dequeue (Queue n (x : xs) ys) = Just (x, Queue (n - 1) xs ys)
dequeue (Queue n [] ys) = case reverse ys of
  [] -> Nothing
  x : xs -> Just (x, Queue (n - 1) xs [])

simulate :: Int -> Int
simulate = rounds (digest . day 0 (replicate 4 0) (Shop (Queue 0 [] []) 0 0 0 0))
  where
    below :: Int -> Int -> (Int, Int)
    below bound seed = let !s = seed * 48271 `rem` 2147483647; !x = s `rem` bound in (x, s)
    arrive now s seed
      | chance >= 55 = (s, seed1)
      | size (line s) < 10 = (s {line = enqueue (Customer now (items + 1)) (line s)}, seed2)
      | otherwise = (s {lost = lost s + 1}, seed2)
      where
        (chance, seed1) = below 100 seed
        (items, seed2) = below 12 seed1
    serve now till s seed
      | till > 0 = ((till - 1, s), seed)
      | Just (Customer since items, rest) <- dequeue (line s), (price, seed1) <- below 20 seed =
          let paid = s {served = served s + 1, waited = waited s + now - since, takings = takings s + items * price}
           in ((items, paid {line = rest}), seed1)
      | otherwise = ((0, s), seed)
    serveAll !_ [] !s !seed = (([], s), seed)
    serveAll now (till : rest) s seed =
      let !((!busy, s1), seed1) = serve now till s seed
          !((others, s2), seed2) = serveAll now rest s1 seed1
       in ((busy : others, s2), seed2)
    day 10000 _ !s !seed = (s, seed)
    day now tills s seed =
      let !(s1, seed1) = arrive now s seed
          !((later, s2), seed2) = serveAll now tills s1 seed1
       in day (now + 1) later s2 seed2
    digest (s, seed) = foldl' mix seed [size (line s), served s, waited s, takings s, lost s]

run :: String -> Int -> Int
run "unify" = unify
run "dijkstra" = dijkstra
run "knapsack" = knapsack
run "sorts" = sorts
run "minimax" = minimax
run "simulate" = simulate
run name = error ("no program named " ++ name)

main :: IO ()
main = do
  [name, n] <- getArgs
  print (run name (read n))
