package org.onlydense.workflow.study;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.FileStamp;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;

/**
 * Keeps what was measured of runs, so that a study with one more run costs one more run. An entry
 * counts only if it is whole and this user wrote it. Any trouble with the folder is a miss.
 */
public final class RunCache implements AutoCloseable {
  public static final RunCache OFF = new RunCache(null, null, 0);

  private static final long MEGABYTES = 200;
  private static final int DIGEST = 64;

  private final @Nullable Path folder;
  private final @Nullable UserPrincipal user;
  private final long limit;
  private volatile boolean grown;

  private RunCache(@Nullable Path folder, @Nullable UserPrincipal user, long limit) {
    this.folder = folder;
    this.user = user;
    this.limit = limit;
  }

  /** Opens the user's cache, as {@code ONLYDENSE_CACHE} and {@code ONLYDENSE_CACHE_MB} set it. */
  public static RunCache open() {
    String megabytes = variable("ONLYDENSE_CACHE_MB").orElse(Long.toString(MEGABYTES));
    if (!megabytes.matches("\\d{1,9}")) {
      throw new DataException(
          "ONLYDENSE_CACHE_MB takes a whole number of megabytes, not '" + megabytes + "'");
    }
    Optional<String> named = variable("ONLYDENSE_CACHE");
    if (named.filter(word -> word.matches("(?i)off|none|no|false|0")).isPresent()) {
      return OFF;
    }
    Path root =
        named
            .map(Path::of)
            .orElseGet(
                () ->
                    variable("XDG_CACHE_HOME")
                        .or(() -> variable("LOCALAPPDATA"))
                        .map(Path::of)
                        .filter(Path::isAbsolute)
                        .orElseGet(
                            () ->
                                Path.of(
                                    variable("HOME").orElse(System.getProperty("user.home")),
                                    ".cache"))
                        .resolve("onlydense"));
    return root.isAbsolute() || named.isPresent()
        ? at(root, Long.parseLong(megabytes) * 1_000_000)
        : OFF;
  }

  private static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
  }

  /** Opens a cache in a folder, with a limit in bytes. */
  public static RunCache at(Path root, long limit) {
    try {
      Path folder = Files.createDirectories(root.resolve("measurements"));
      // A new file tells who we are, also in a container whose user has no name.
      Path probe = Files.createTempFile(folder, "entry", ".part");
      try {
        return new RunCache(folder, Files.getOwner(probe), limit);
      } finally {
        Files.deleteIfExists(probe);
      }
    } catch (IOException | UnsupportedOperationException unusable) {
      return OFF;
    }
  }

  boolean isOn() {
    return folder != null;
  }

  /**
   * Returns text that changes with any of a run's files, and with the product; nothing if it has no
   * files.
   */
  Optional<String> stamp(String input, List<Path> files) {
    try {
      StringBuilder text = new StringBuilder(input).append(Build.STAMP);
      for (Path file : files) {
        text.append(stamp(file));
      }
      return files.isEmpty()
          ? Optional.empty()
          : Optional.of(DigestUtils.sha256Hex(text.toString()));
    } catch (IOException reportedOnReading) {
      return Optional.empty();
    }
  }

  /** A copy may keep a file's size and date, but not its inode and the time of its last change. */
  private static String stamp(Path file) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    return file.toRealPath()
        + new TreeMap<>(
                Files.readAttributes(
                    file,
                    unix
                        ? "unix:size,lastModifiedTime,ctime,ino"
                        : "size,lastModifiedTime,creationTime"))
            .toString();
  }

  /** A build between two releases has the version of one, so its jars count too. */
  private static final class Build {
    static final ObjectMapper JSON = new ObjectMapper();
    static final String STAMP =
        Stream.of(RunCache.class, Model.class, ParticleRun.class)
            .map(Build::stamp)
            .collect(Collectors.joining());

    private static String stamp(Class<?> type) {
      try {
        Path code = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
        return type.getPackage().getImplementationVersion() + code + FileStamp.of(code);
      } catch (URISyntaxException | RuntimeException unknown) {
        return UUID.randomUUID().toString();
      }
    }
  }

  /** Returns text that tells some settings from all others. */
  String key(List<?> settings) {
    return Build.JSON.valueToTree(settings).toString();
  }

  <T> Optional<T> get(String key, Class<T> type) {
    if (folder == null) {
      return Optional.empty();
    }
    Path file = folder.resolve(DigestUtils.sha256Hex(key));
    try {
      if (!Files.isRegularFile(file)
          || !Files.getOwner(file).equals(user)
          || Files.size(file) > limit) {
        return Optional.empty();
      }
      String text = Files.readString(file);
      String content = text.substring(Math.min(DIGEST, text.length()));
      if (!text.startsWith(DigestUtils.sha256Hex(key + content))) {
        return Optional.empty();
      }
      Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
      return Optional.of(Build.JSON.readValue(content, type));
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  void put(String key, Object entry) {
    if (folder == null) {
      return;
    }
    try {
      String content = Build.JSON.writeValueAsString(entry);
      grown = true;
      Path part = Files.createTempFile(folder, "entry", ".part");
      Files.writeString(part, DigestUtils.sha256Hex(key + content) + content);
      Files.move(part, folder.resolve(DigestUtils.sha256Hex(key)), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException unwritable) {
      // The run is measured again next time.
    }
  }

  /** Removes the entries that were used longest ago, down to the limit. */
  @Override
  public void close() {
    if (folder == null || !grown) {
      return;
    }
    try (Stream<Path> files = Files.list(folder)) {
      long size = 0;
      for (Map.Entry<Path, FileStamp> entry :
          files
              .filter(
                  file ->
                      String.valueOf(file.getFileName()).matches("[0-9a-f]{64}|entry\\d+\\.part"))
              .map(file -> Map.entry(file, FileStamp.of(file)))
              .sorted(
                  Comparator.comparing(
                      each -> each.getValue().modified(), Comparator.reverseOrder()))
              .toList()) {
        size += entry.getValue().size();
        if (size > limit) {
          Files.deleteIfExists(entry.getKey());
        }
      }
    } catch (IOException | UncheckedIOException notOurs) {
      // Whoever can remove them will.
    }
  }
}
