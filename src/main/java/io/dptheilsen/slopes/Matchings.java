package io.dptheilsen.slopes;

import io.dptheilsen.random.SecureStream;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Independent, uniformly random matchings of the rows, each of floor(n/2) pairs. They are held as a
 * key and dealt again on each use, so that any number of them fits in O(n) memory.
 */
public final class Matchings {
  private final Rows rows;
  private final int rounds;
  private final byte[] key = new byte[SecureStream.KEY_BYTES];

  public Matchings(Rows rows, int rounds, RandomGenerator random) {
    this.rows = rows;
    this.rounds = rounds;
    random.nextBytes(key);
  }

  /** The number of pairs, those tied in x included. */
  public long size() {
    return (long) rounds * (rows.size() / 2);
  }

  public long countTied() {
    long[] untied = {0};
    forEachUntiedPair((a, b) -> untied[0]++);
    return size() - untied[0];
  }

  public ListedSlopes list(double step) {
    ListedSlopes.Builder builder = new ListedSlopes.Builder(rows, step, Math.toIntExact(size()));
    forEachUntiedPair(builder::add);
    return builder.build();
  }

  /** The curve of {@link #list}, without the list. */
  public Curve curve(double step) {
    return index -> {
      double r = (double) index * step;
      long[] sum = {0};
      forEachUntiedPair(
          (a, b) ->
              sum[0] +=
                  Residuals.isGreater(rows.x[a], rows.y[a], rows.x[b], rows.y[b], r) ? -1 : 1);
      return (double) sum[0];
    };
  }

  interface PairVisitor {
    void visit(int rowWithSmallerX, int rowWithLargerX);
  }

  void forEachUntiedPair(PairVisitor visitor) {
    RandomGenerator random = SecureStream.keyed(key);
    int[] order = new int[rows.size()];
    Arrays.setAll(order, i -> i);
    for (int round = 0; round < rounds; round++) {
      // The odd row out is chosen by the shuffle too. Otherwise one more row could change two
      // pairs.
      for (int i = order.length - 1; i > 0; i--) {
        int other = random.nextInt(i + 1);
        int row = order[other];
        order[other] = order[i];
        order[i] = row;
      }
      for (int i = 1; i < order.length; i += 2) {
        int a = Math.min(order[i - 1], order[i]);
        int b = Math.max(order[i - 1], order[i]);
        if (rows.x[a] != rows.x[b]) {
          visitor.visit(a, b);
        }
      }
    }
  }
}
