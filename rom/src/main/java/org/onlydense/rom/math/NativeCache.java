package org.onlydense.rom.math;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.jspecify.annotations.Nullable;

/**
 * The folder into which JavaCPP unpacks TensorFlow and OpenBLAS. JavaCPP locks a file there, which
 * fails on some of a cluster's shared file systems, so a local folder may have to stand in.
 */
public final class NativeCache {
  private static final String PROPERTY = "org.bytedeco.javacpp.cachedir";

  /** The folder that was asked for, and the one in use. */
  public record Choice(Path wanted, Path folder) {
    /** Returns a sentence for the user if another folder stands in. */
    public Optional<String> note() {
      return folder.equals(wanted)
          ? Optional.empty()
          : Optional.of(
              "Native libraries are unpacked into %s, because files in %s cannot be written and locked."
                  .formatted(folder, wanted));
    }
  }

  private static @Nullable Choice chosen;

  private NativeCache() {}

  /**
   * Chooses the folder, once. Call this before the first native library is loaded.
   *
   * @throws UncheckedIOException if no folder will do
   */
  public static synchronized Choice prepare() {
    if (chosen == null) {
      String named =
          System.getProperty(PROPERTY, System.getProperty("org.bytedeco.javacpp.cacheDir", ""));
      Path wanted =
          named.isEmpty()
              ? Path.of(System.getProperty("user.home"), ".javacpp", "cache")
              : Path.of(named);
      // A batch system may point the temporary folder at the same shared file system.
      List<Path> local =
          Stream.of(System.getProperty("java.io.tmpdir"), "/tmp", "/var/tmp")
              .map(Path::of)
              .distinct()
              .toList();
      chosen = choose(wanted, local, NativeCache::locks);
      System.setProperty(PROPERTY, chosen.folder().toString());
    }
    return chosen;
  }

  /** Says in a line why a library did not load, which on Linux needs some version of glibc. */
  public static String explain(String library, String glibc, LinkageError error) {
    if (library.equals("TensorFlow") && Loader.Detector.getPlatform().equals("macosx-x86_64")) {
      return "TensorFlow has no library for Intel Macs (on Apple silicon, use a JDK for arm64)";
    }
    List<String> messages =
        Stream.<Throwable>iterate(error, Objects::nonNull, Throwable::getCause)
            .map(cause -> String.valueOf(cause.getMessage()))
            .toList();
    return library
        + "'s native library cannot be loaded ("
        + (messages.stream().anyMatch(message -> message.matches("(?s).*GLIBC(XX)?_.*"))
            ? "this system is too old: it needs glibc " + glibc
            : messages.get(messages.size() - 1).lines().findFirst().orElse(""))
        + ")";
  }

  static Choice choose(Path wanted, List<Path> local, Predicate<Path> locks) {
    if (locks.test(wanted)) {
      return new Choice(wanted, wanted);
    }
    for (Path parent : local) {
      Path folder = parent.resolve("onlydense-native-" + System.getProperty("user.name"));
      if (makePrivate(folder) && locks.test(folder)) {
        return new Choice(wanted, folder);
      }
    }
    throw new UncheckedIOException(
        new IOException(
            "%s: native libraries cannot be unpacked here or under %s, because files cannot be written and locked; name a local folder with ONLYDENSE_JAVA_OPTS=-D%s=FOLDER"
                .formatted(wanted, local, PROPERTY)));
  }

  /** Tries a file of its own, since closing JavaCPP's would release this process's lock on it. */
  static boolean locks(Path folder) {
    try {
      Path probe = Files.createTempFile(Files.createDirectories(folder), "lock", ".tmp");
      try (var channel = FileChannel.open(probe, StandardOpenOption.WRITE)) {
        return channel.tryLock() != null;
      } finally {
        Files.delete(probe);
      }
    } catch (IOException e) {
      return false;
    }
  }

  /** Code is loaded from the folder, so nobody else may have made it or be able to write to it. */
  private static boolean makePrivate(Path folder) {
    try {
      if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        return Files.isDirectory(Files.createDirectories(folder));
      }
      Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rwx------");
      Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(ownerOnly));
      var found =
          Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      // A new file tells who we are, also in a container whose user has no name.
      Path ours = Files.createTempFile(folder, "owner", ".tmp");
      try {
        return found.permissions().equals(ownerOnly) && found.owner().equals(Files.getOwner(ours));
      } finally {
        Files.delete(ours);
      }
    } catch (IOException e) {
      return false;
    }
  }
}
