package io.dptheilsen.release.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A move on a local disk that never replaces anything. Hadoop has none: its create looks first and
 * writes later, and its rename replaces a file and falls back on copying.
 */
final class LocalMove {
  private LocalMove() {}

  /** Returns false if the target is taken. */
  static boolean move(Path source, Path target) throws IOException {
    boolean moved = Files.isDirectory(source) ? rename(source, target) : link(source, target);
    if (moved) {
      try (FileChannel folder = FileChannel.open(target.getParent())) {
        folder.force(true); // The new name must survive a power cut.
      } catch (AccessDeniedException windows) {
        // Windows cannot open a folder, and offers no other way to flush one.
      }
    }
    return moved;
  }

  /** A mount point cannot be replaced, and the working directory would vanish under its shell. */
  static boolean isPinned(Path folder) throws IOException {
    return Files.isSameFile(folder, Path.of(".").toAbsolutePath())
        || !Files.getFileStore(folder).equals(Files.getFileStore(folder.getParent()));
  }

  /** rename(2) refuses a folder that holds anything. */
  private static boolean rename(Path source, Path target) throws IOException {
    try {
      Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (FileSystemException e) {
      if (Files.exists(target)) {
        return false;
      }
      throw e;
    }
  }

  /** link(2) refuses a name that exists, whereas rename(2) would replace the file. */
  private static boolean link(Path source, Path target) throws IOException {
    try {
      Files.createLink(target, source);
    } catch (FileAlreadyExistsException taken) {
      return false;
    } catch (FileSystemException | UnsupportedOperationException e) {
      throw new IOException("use a disk that allows hard links (" + e.getMessage() + ")", e);
    }
    Files.delete(source);
    return true;
  }
}
