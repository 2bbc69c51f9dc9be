package io.dptheilsen.spark;

import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * Internal. The usable rows of a group, as they arrive. Its bytes are 16 a row: x and then y, as
 * little-endian doubles. They last only as long as a query.
 */
public final class RowBuffer implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int ROW_BYTES = 2 * Double.BYTES;

  private double[] points;
  private int size;

  public RowBuffer() {
    this(new double[8], 0);
  }

  private RowBuffer(double[] points, int size) {
    this.points = points;
    this.size = size;
  }

  /** Skips a row whose x or y is NaN or infinite. */
  public void add(double x, double y) {
    if (Rows.isUsable(x, y)) {
      if (2 * size == points.length) {
        grow(size + 1);
      }
      points[2 * size] = x;
      points[2 * size++ + 1] = y;
    }
  }

  public void addAll(RowBuffer other) {
    if (2 * (size + other.size) > points.length) {
      grow(size + other.size);
    }
    System.arraycopy(other.points, 0, points, 2 * size, 2 * other.size);
    size += other.size;
  }

  /** Never past the limit, so that a group too large is refused before it fills the heap. */
  private void grow(int needed) {
    Rows.requireWithinLimit(needed);
    points = Arrays.copyOf(points, 2 * Math.min(Rows.LIMIT, Math.max(needed, 2 * size)));
  }

  public Rows rows() {
    return Rows.ofUsablePoints(points, size);
  }

  public byte[] toBytes() {
    byte[] bytes = new byte[size * ROW_BYTES];
    doubles(bytes).put(points, 0, 2 * size);
    return bytes;
  }

  /**
   * The bytes of the usable rows that {@code count} entries of {@code order} pick from the points.
   */
  public static byte[] bytesOf(double[] points, int[] order, int from, int count) {
    double[] picked = new double[2 * count];
    for (int i = 0; i < count; i++) {
      picked[2 * i] = points[2 * order[from + i]];
      picked[2 * i + 1] = points[2 * order[from + i] + 1];
    }
    return new RowBuffer(picked, count).toBytes();
  }

  public static RowBuffer fromBytes(byte[] bytes) {
    double[] points = new double[bytes.length / Double.BYTES];
    doubles(bytes).get(points);
    return new RowBuffer(points, bytes.length / ROW_BYTES);
  }

  private static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  /** Java serialisation leaves the spare capacity behind. */
  private Object writeReplace() {
    return new RowBuffer(Arrays.copyOf(points, 2 * size), size);
  }
}
