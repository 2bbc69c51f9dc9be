package io.dptheilsen.pooling;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Numbers the hashes of groups or categories from 0, as they first appear. Every task gets a copy,
 * and it takes a quarter of the bytes of a map.
 */
public final class HashIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[] hashes;

  /** One more than a place, at or after the slot that its hash names. At most half full. */
  private final int[] slots;

  private int size;

  private HashIndex(long[] given) {
    hashes = new long[given.length];
    slots = new int[2 * given.length + 1];
    for (long hash : given) {
      int slot = slotOf(hash);
      if (slots[slot] == 0) {
        hashes[size++] = hash;
        slots[slot] = size;
      }
    }
  }

  public static HashIndex of(long[] hashes) {
    HashIndex roomy = new HashIndex(hashes);
    return roomy.size == hashes.length
        ? roomy
        : new HashIndex(Arrays.copyOf(roomy.hashes, roomy.size));
  }

  public int size() {
    return size;
  }

  /** Negative if it has none. */
  public int placeOf(long hash) {
    return slots[slotOf(hash)] - 1;
  }

  /** Multiplies by 2^64 over the golden ratio, which leaves the best-mixed bits at the top. */
  private int slotOf(long hash) {
    long mixed = (hash * 0x9E3779B97F4A7C15L) >>> Integer.SIZE;
    int slot = (int) ((mixed * slots.length) >>> Integer.SIZE);
    while (slots[slot] != 0 && hashes[slots[slot] - 1] != hash) {
      slot = slot + 1 == slots.length ? 0 : slot + 1;
    }
    return slot;
  }
}
