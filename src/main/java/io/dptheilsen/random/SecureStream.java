package io.dptheilsen.random;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.random.RandomGenerator;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The AES-256 counter-mode key stream. Not serialisable, so its state never leaves the JVM. */
public final class SecureStream implements RandomGenerator {
  public static final int KEY_BYTES = 32;

  /** One refill covers a typical draw. */
  private static final byte[] ZEROS = new byte[512];

  private static final SecureRandom SYSTEM = new SecureRandom();
  private static final ThreadLocal<SecureStream> FRESH =
      ThreadLocal.withInitial(() -> keyed(newKey()));

  private final Cipher cipher;
  private final ByteBuffer block = ByteBuffer.allocate(ZEROS.length).position(ZEROS.length);

  private SecureStream(Cipher cipher) {
    this.cipher = cipher;
  }

  /** The calling thread's own stream, keyed by the operating system. It never repeats. */
  public static RandomGenerator fresh() {
    return FRESH.get();
  }

  public static byte[] newKey() {
    byte[] key = new byte[KEY_BYTES];
    SYSTEM.nextBytes(key);
    return key;
  }

  /** The stream that a secret key stands for: the same key gives the same stream. */
  public static SecureStream keyed(byte[] key) {
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
      return new SecureStream(cipher);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This JVM offers no AES-256 in counter mode", e);
    }
  }

  @Override
  public long nextLong() {
    if (!block.hasRemaining()) {
      refill();
    }
    return block.getLong();
  }

  @SuppressWarnings("ByteBufferBackingArray") // Allocated above, so its offset is zero.
  private void refill() {
    try {
      block.clear().limit(cipher.update(ZEROS, 0, ZEROS.length, block.array()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("AES refused a whole number of blocks", e);
    }
  }
}
