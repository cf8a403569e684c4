package org.onlydense.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other jobs out of a folder. The lock is the operating system's, so it ends with its
 * process, however that ends.
 */
public final class DirectoryLock implements AutoCloseable {
  /** Closing any channel to a file drops the process's lock on it, so each is opened only once. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private DirectoryLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /**
   * Creates the folder if need be and locks it.
   *
   * @throws IOException at once if another job holds the lock
   */
  public static DirectoryLock acquire(Path directory) throws IOException {
    return acquire(directory, ".onlydense.lock");
  }

  static DirectoryLock acquire(Path directory, String name) throws IOException {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new InputException(directory, "is a file, and the output must be a folder");
    }
    Files.createDirectories(directory);
    Path file = directory.toRealPath().resolve(name);
    if (!HELD.add(file)) {
      throw busy(directory);
    }
    try {
      return new DirectoryLock(file, lock(file, directory));
    } catch (IOException | RuntimeException e) {
      HELD.remove(file);
      throw e;
    }
  }

  private static FileChannel lock(Path file, Path directory) throws IOException {
    // The holder deletes the file on release, so the one we locked may no longer be the one there.
    for (int attempt = 0; attempt < 4; attempt++) {
      Object before = identity(file);
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(channel)) {
        channel.close();
        break;
      }
      if (before != null && before.equals(identity(file))) {
        return channel;
      }
      channel.close();
    }
    throw busy(directory);
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      // Some cluster file systems are mounted without locks; writing must still be possible.
      return true;
    }
  }

  private static @Nullable Object identity(Path file) throws IOException {
    try {
      return Objects.requireNonNullElse(
          Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  private static IOException busy(Path directory) {
    return new IOException(
        directory + ": another job is writing here; wait for it or choose another --out");
  }

  @Override
  public void close() throws IOException {
    if (!channel.isOpen()) {
      return;
    }
    try (channel) {
      Files.deleteIfExists(file);
    } finally {
      HELD.remove(file);
    }
  }
}
