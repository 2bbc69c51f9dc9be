package io.dptheilsen.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dptheilsen.BadInputException;
import java.io.BufferedInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file as a stream in which each ASCII character is its own byte: unpacked, and turned into UTF-8
 * if its encoding has no such bytes. Every offset in this package is one into that stream.
 *
 * @param encoding null if it is UTF-8 or Windows-1252, and only the cells can tell which
 */
record TextFile(SourceFile source, Packing packing, @Nullable String encoding, boolean transcoded)
    implements Serializable {
  /** The header has to lie within this many bytes of the start. */
  static final int HEAD_BYTES = 1 << 20;

  private static final int SNIFFED_BYTES = 512;
  // UTF-32LE comes before UTF-16LE, whose mark is the first half of its own.
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  enum Packing {
    NONE,
    GZIP,
    BZIP2,
    ZSTD;

    static Packing of(byte[] start) {
      String magic = new String(start, ISO_8859_1);
      if (magic.startsWith("\u001f\u008b")) {
        return GZIP;
      }
      if (magic.startsWith("BZh") && magic.startsWith("1AY&SY", 4)) {
        return BZIP2;
      }
      return magic.startsWith("(\u00b5/\u00fd") ? ZSTD : NONE;
    }

    InputStream unpack(InputStream packed) throws IOException {
      return switch (this) {
        case NONE -> packed;
        case GZIP -> new GzipCompressorInputStream(new BufferedInputStream(packed), true);
        case BZIP2 -> new BZip2CompressorInputStream(new BufferedInputStream(packed), true);
        case ZSTD -> new ZstdCompressorInputStream(packed);
      };
    }
  }

  /** A byte-order mark outranks the given encoding. */
  static TextFile of(Storage storage, SourceFile source, @Nullable String given)
      throws IOException {
    byte[] start;
    try (InputStream in = storage.open(source)) {
      start = in.readNBytes(SNIFFED_BYTES);
    }
    Packing packing = Packing.of(start);
    if (packing != Packing.NONE) {
      start = new TextFile(source, packing, null, false).head(storage, SNIFFED_BYTES);
    }
    String encoding = encoding(start, given);
    if (encoding == null && isBinary(start)) {
      throw new BadInputException(source.name() + " " + binaryKind(start));
    }
    return new TextFile(source, packing, encoding, encoding != null && !keepsAscii(encoding));
  }

  private static @Nullable String encoding(byte[] start, @Nullable String given) {
    for (ByteOrderMark mark : MARKS) {
      if (startsWith(start, mark)) {
        return mark.getCharsetName();
      }
    }
    if (given != null) {
      return given;
    }
    // Without a mark, UTF-16 shows by the zero half of each digit and delimiter.
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most > start.length / 4 && Math.min(zeros[0], zeros[1]) <= most / 20) {
      return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return null;
  }

  private static boolean startsWith(byte[] bytes, ByteOrderMark mark) {
    int length = mark.length();
    return bytes.length >= length && Arrays.equals(bytes, 0, length, mark.getBytes(), 0, length);
  }

  private static boolean keepsAscii(String encoding) {
    Charset charset = Charset.forName(encoding);
    String ascii = "a0,;|\t\r\n\"";
    return charset.equals(UTF_8)
        || (charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && Arrays.equals(ascii.getBytes(charset), ascii.getBytes(US_ASCII)));
  }

  private static boolean isBinary(byte[] start) {
    int controls = 0;
    for (byte b : start) {
      controls += b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r' && b != 0x1b ? 1 : 0;
    }
    return controls > 2 && controls > start.length / 25;
  }

  private static String binaryKind(byte[] start) {
    String magic = new String(start, ISO_8859_1);
    return magic.startsWith("PK") || magic.startsWith("\u00d0\u00cf")
        ? "is a binary file: a workbook or a zip archive. Save the sheet as CSV, or unzip it."
        : "is a binary file, not text. Save it as CSV or Parquet, or name its Spark source with"
            + " --format.";
  }

  /** What to say of a file, after its name, when reading it failed. */
  static String unreadable(IOException failure) {
    if (failure instanceof CharacterCodingException) {
      return "is not valid in its encoding, or is cut short. Give the right --encoding, or copy"
          + " the file again.";
    }
    return failure instanceof FileNotFoundException
        ? "cannot be opened: " + Storage.reason(failure)
        : "is cut short, damaged or unreadable (" + Storage.reason(failure) + "). Copy it again.";
  }

  /** The length of the byte-order mark that starts a stream's first bytes. */
  static int markLength(byte[] head) {
    return startsWith(head, ByteOrderMark.UTF_8) ? ByteOrderMark.UTF_8.length() : 0;
  }

  String name() {
    return source.name();
  }

  boolean isSplittable() {
    return packing == Packing.NONE && !transcoded;
  }

  CellDecoder decoder() {
    return new CellDecoder(transcoded ? UTF_8.name() : encoding);
  }

  byte[] head(Storage storage, int bytes) throws IOException {
    try (InputStream in = open(storage, 0)) {
      return in.readNBytes(bytes);
    }
  }

  InputStream open(Storage storage, long offset) throws IOException {
    FSDataInputStream stored = storage.open(source);
    try {
      if (isSplittable()) {
        stored.seek(offset);
        return stored;
      }
      InputStream in = packing.unpack(stored);
      if (transcoded) {
        InputStreamReader text = new InputStreamReader(in, Charset.forName(encoding).newDecoder());
        in = ReaderInputStream.builder().setReader(text).setCharset(UTF_8).get();
      }
      IOUtils.skipFully(in, offset);
      return in;
    } catch (IOException failure) {
      stored.close();
      throw failure;
    }
  }
}
