package io.dptheilsen.pooling.covariates;

import io.dptheilsen.pooling.HashIndex;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Shifts by the hash of a group or a category. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ShiftTable(HashIndex index, double[] offsets, double[] variances) implements Serializable {
  ShiftTable(HashIndex index) {
    this(index, new double[index.size()], new double[index.size()]);
  }

  ShiftTable copy() {
    return new ShiftTable(index, offsets.clone(), variances.clone());
  }

  int size() {
    return index.size();
  }

  @Nullable Shift get(long hash) {
    int place = index.placeOf(hash);
    return place < 0 ? null : new Shift(offsets[place], variances[place]);
  }
}
