package org.onlydense.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a job may replace a file. It never replaces an input, under any name or link, and
 * only with {@code overwrite} what cannot be made again.
 */
public final class OutputGuard {
  /** Why a file that is not known as ours stays. */
  public static final String FOREIGN = "was not written by OnlyDense, or has been changed since";

  /** What replacing a file would lose. */
  public interface Loss {
    /** Returns words that follow the file's name, or nothing if the file can be made again. */
    Optional<String> of(Path file) throws IOException;
  }

  private final Supplier<Collection<Path>> inputs;
  private final boolean overwrite;
  private final Map<Path, FileStamp> cleared = new HashMap<>();
  private @Nullable Map<Object, Path> byIdentity;

  /** The inputs are listed only if there is a file to replace. */
  public OutputGuard(Supplier<Collection<Path>> inputs, boolean overwrite) {
    this.inputs = inputs;
    this.overwrite = overwrite;
  }

  /**
   * Call this before the work, and again before the write. The loss is worked out again only if the
   * file has changed in between.
   *
   * @throws InputException if the file must stay
   */
  public void check(Path file, Loss loss) throws IOException {
    Path place = place(file);
    if (!Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    requireNoInput(file);
    if (Files.isDirectory(place)) {
      throw new InputException(file, "is a folder, so a file cannot be written there");
    }
    FileStamp stamp = FileStamp.of(place);
    if (overwrite || stamp.equals(cleared.get(place))) {
      return;
    }
    Optional<String> why =
        !Files.isRegularFile(place)
            ? Optional.of(FOREIGN)
            : stamp.size() == 0 ? Optional.empty() : loss.of(place);
    if (why.isPresent()) {
      throw new InputException(
          file, why.get() + ". Choose another output, or pass --overwrite to replace it");
    }
    cleared.put(place, stamp);
  }

  /** Throws an {@link InputException} if a file is one of the inputs. */
  public void requireNoInput(Path file) throws IOException {
    Optional<Object> key = identity(place(file));
    Path input = key.map(found -> identities().get(found)).orElse(null);
    // An input that has since been replaced may have left its number on the disk to another file.
    if (input != null && identity(input).equals(key)) {
      throw new InputException(
          file,
          "is an input%s, and the output would overwrite it; choose another output"
              .formatted(input.equals(file) ? "" : " (" + input + ")"));
    }
  }

  /** In {@code new/../data}, the folder {@code new} would be made, and lead to {@code data}. */
  private static Path place(Path file) throws IOException {
    Path folder = Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
    return folder.toFile().getCanonicalFile().toPath().resolve(String.valueOf(file.getFileName()));
  }

  private Map<Object, Path> identities() {
    if (byIdentity == null) {
      Map<Object, Path> found = new HashMap<>();
      inputs.get().forEach(input -> identity(input).ifPresent(key -> found.put(key, input)));
      byIdentity = found;
    }
    return byIdentity;
  }

  /** Returns what all names and links of a file share, if it exists. */
  static Optional<Object> identity(Path file) {
    try {
      Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      return Optional.of(key == null ? file.toRealPath() : key);
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
