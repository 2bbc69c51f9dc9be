package io.dptheilsen.spark.catalyst;

import io.dptheilsen.random.SecureStream;
import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * The 256 random bits behind one call of one analysed query. They travel to the executors inside
 * the task, and are part of no string, hash code or comparison.
 */
final class Secret implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] key = SecureStream.newKey();
  private final String name;

  /** Spark may reuse one result for two plans whose secrets have the same name. */
  Secret(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  /**
   * The rows count too: the same noise on changed data would be two views of one draw, which the
   * guarantee does not cover.
   */
  RandomGenerator streamFor(byte[] groupKey, Rows rows) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      rows.addTo(digest);
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(key, "HmacSHA256"));
      mac.update(digest.digest());
      return SecureStream.keyed(mac.doFinal(groupKey));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This JVM offers no HMAC-SHA-256", e);
    }
  }
}
