package io.dptheilsen.release.estimates;

import io.dptheilsen.fit.Draw;
import io.dptheilsen.output.KeyOrder;
import io.dptheilsen.release.shuffle.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * The private values of one group, for all outcomes: first its draws, and in the end its rows of
 * the table.
 */
public final class GroupValues {
  private final int level;
  private final int keyColumns;
  private final List<String> texts;

  /** For each outcome: its count and then its draw's values; or, once finished, its cells. */
  private final double[][] values;

  private int parts = 1;
  private double rate = 1;

  /** The texts are the key, and then any public covariates from the list of keys. */
  public GroupValues(int level, List<String> texts, int keyColumns, int outcomes) {
    this.level = level;
    this.texts = texts;
    this.keyColumns = keyColumns;
    values = new double[outcomes][];
    Arrays.fill(values, new double[0]);
  }

  public int level() {
    return level;
  }

  public List<String> key() {
    return keyColumns == texts.size() ? texts : texts.subList(0, keyColumns);
  }

  List<String> texts() {
    return texts;
  }

  /** Tells it from the groups of every level. */
  public List<String> label() {
    return label(level, key());
  }

  public static List<String> label(int level, List<String> key) {
    if (level == 0) {
      return key;
    }
    List<String> label = new ArrayList<>(key);
    label.add(Integer.toString(level));
    return label;
  }

  public double count(int outcome) {
    return values[outcome][0];
  }

  public Draw draw(int outcome) {
    double[] own = values[outcome];
    return new Draw(Arrays.copyOfRange(own, 1, own.length), own[0], parts, rate);
  }

  public void set(int outcome, Draw draw) {
    values[outcome] = ArrayUtils.addFirst(draw.values(), draw.count());
  }

  public double rate() {
    return rate;
  }

  /** The share of its rows that are sampled. */
  void setRate(double sampled) {
    rate = sampled;
  }

  /** How many shown groups' counts were added up in it. */
  public void setParts(int summed) {
    parts = summed;
  }

  public int parts() {
    return parts;
  }

  /** Adds the counts and values of another part of the same coarser group. */
  GroupValues plus(GroupValues other) {
    parts += other.parts;
    Arrays.setAll(values, i -> MathArrays.ebeAdd(values[i], other.values[i]));
    return this;
  }

  /** Of a finished group: each of an outcome's rows in turn, field by field. It may have none. */
  public double[] cells(int outcome) {
    return values[outcome];
  }

  public void setCells(int outcome, double[] cells) {
    values[outcome] = cells;
  }

  /** Even over [0, 1), and a function of the key alone, for samples that show nothing private. */
  double placeInSample() {
    return (MurmurHash3.hash32(key().hashCode()) >>> 1) * 0x1p-31;
  }

  /** These bytes last only as long as the job. Those of several groups can be joined. */
  byte[] toBytes() {
    byte[] text = Bytes.ofTexts(texts);
    int length = 5 * Integer.BYTES + Double.BYTES + text.length;
    for (double[] own : values) {
      length += Integer.BYTES + Double.BYTES * own.length;
    }
    ByteBuffer out = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(text.length).put(text).putInt(level).putInt(keyColumns).putInt(values.length);
    out.putInt(parts).putDouble(rate);
    for (double[] own : values) {
      out.putInt(own.length);
      for (double value : own) {
        out.putDouble(value);
      }
    }
    return out.array();
  }

  static byte[] toBytes(List<GroupValues> groups) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    groups.forEach(group -> out.writeBytes(group.toBytes()));
    return out.toByteArray();
  }

  static List<GroupValues> fromBytes(byte[] bytes) {
    List<GroupValues> groups = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        in.hasRemaining(); ) {
      int length = in.getInt();
      List<String> texts = Bytes.toTexts(bytes, in.position(), length);
      in.position(in.position() + length);
      GroupValues group = new GroupValues(in.getInt(), texts, in.getInt(), in.getInt());
      group.parts = in.getInt();
      group.rate = in.getDouble();
      for (int outcome = 0; outcome < group.values.length; outcome++) {
        int count = in.getInt();
        double[] own = count == 0 ? group.values[outcome] : new double[count];
        for (int i = 0; i < count; i++) {
          own[i] = in.getDouble();
        }
        group.values[outcome] = own;
      }
      groups.add(group);
    }
    return groups;
  }

  /** By level, and within a level by key. */
  public static void sort(List<GroupValues> groups) {
    KeyOrder.sort(groups, GroupValues::key);
    groups.sort(Comparator.comparingInt(GroupValues::level));
  }
}
