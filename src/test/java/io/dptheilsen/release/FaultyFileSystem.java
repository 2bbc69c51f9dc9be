package io.dptheilsen.release;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk under the scheme {@code faulty}, with a hook before and after every call. */
public class FaultyFileSystem extends RawLocalFileSystem {
  interface Hook {
    void at(String step, Path path) throws IOException;
  }

  private interface Call<T> {
    T make() throws IOException;
  }

  static final Hook NONE = (step, path) -> {};
  static volatile Hook hook = NONE;

  static void install(Configuration settings) {
    settings.set("fs.faulty.impl", FaultyFileSystem.class.getName());
    settings.set("fs.remote.impl", Remote.class.getName());
  }

  private static <T> T hooked(String step, Path path, Call<T> call) throws IOException {
    hook.at("before " + step, path);
    T result = call.make();
    hook.at("after " + step, path);
    return result;
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    hook.at("status", path);
    return super.getFileStatus(path);
  }

  @Override
  public boolean exists(Path path) throws IOException {
    hook.at("exists", path);
    return pathToFile(path).exists();
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    hook.at("list", path);
    return super.listStatus(path);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    hook.at("open", path);
    return super.open(path, bufferSize);
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    return hooked("mkdirs", path, () -> Files.createDirectories(pathToFile(path).toPath()) != null);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return hooked("delete", path, () -> super.delete(path, recursive));
  }

  /** A fault in a write leaves half of the bytes on the disk. */
  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    hook.at("create", path);
    OutputStream file = Files.newOutputStream(pathToFile(path).toPath());
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        file.write(value);
      }

      @Override
      public void write(byte[] bytes, int start, int length) throws IOException {
        file.write(bytes, start, length / 2);
        hook.at("write", path);
        file.write(bytes, start + length / 2, length - length / 2);
      }

      @Override
      public void close() throws IOException {
        file.close();
        hook.at("close", path);
      }
    };
  }

  /** The same under the scheme {@code remote}: not a local disk, and with the rename of HDFS. */
  public static final class Remote extends FilterFileSystem {
    public Remote() {
      super(
          new FaultyFileSystem() {
            @Override
            public URI getUri() {
              return URI.create("remote:///");
            }
          });
    }

    @Override
    public FSDataOutputStream create(
        Path path,
        FsPermission permission,
        boolean overwrite,
        int bufferSize,
        short replication,
        long blockSize,
        Progressable progress)
        throws IOException {
      return fs.create(path, overwrite, bufferSize, replication, blockSize, progress);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      return hooked("rename", to, () -> renameInOneStep(file(from), file(to)));
    }

    private static synchronized boolean renameInOneStep(File from, File to) {
      File target = to.isDirectory() ? new File(to, from.getName()) : to;
      return !target.exists() && from.renameTo(target);
    }

    private static File file(Path path) {
      return new File(path.toUri().getPath());
    }
  }
}
