package org.onlydense.io.format;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;
import org.onlydense.io.InputException;

/** What the names of files and blocks say, and how one file refers to another. */
public final class FileNames {
  private static final Pattern RANK =
      Pattern.compile(
          "(?i).*((rank|proc|process|processor|piece|partition|cpu|domain|chunk|thread)[^a-z0-9]?|[_.-][npr])");
  private static final Pattern BODY =
      Pattern.compile(
          "(?i).*(body|block|object|obj|material|mat|phase|fluid|solid|species)[^a-z0-9]?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private FileNames() {}

  /** Returns the last part of a path. */
  public static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** Returns the extension in lower case, or an empty string. */
  public static String extension(Path file) {
    return FilenameUtils.getExtension(name(file)).toLowerCase(Locale.ROOT);
  }

  public static boolean isIndex(Path file) {
    return Set.of("pvd", "series").contains(extension(file));
  }

  /** Returns whether a number that follows this text counts MPI ranks or pieces. */
  public static boolean introducesRank(String text) {
    return RANK.matcher(text).matches();
  }

  /** Returns whether a block name is like "rank 3". */
  public static boolean isRank(String name) {
    Matcher digits = DIGITS.matcher(name);
    return digits.find() && introducesRank(name.substring(0, digits.start()));
  }

  /** Returns a file's name without the numbers of frames and ranks, but with that in "body2". */
  public static String body(Path file) {
    return body(name(file));
  }

  /** Does the same for the name of a block. */
  public static String body(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            number ->
                BODY.matcher(name.substring(0, number.start())).matches() ? number.group() : "#");
  }

  /** Resolves a reference, also one written on Windows or before the run was moved. */
  public static Path resolve(Path index, String reference) {
    try {
      Path file = index.resolveSibling(reference);
      if (Files.exists(file)) {
        return file;
      }
      String slashed = reference.strip().replace('\\', '/');
      file = index.resolveSibling(slashed);
      if (!Files.exists(file) && slashed.matches("(/|[A-Za-z]:/).*")) {
        for (int at = slashed.indexOf('/'); at >= 0; at = slashed.indexOf('/', at + 1)) {
          Path moved = index.resolveSibling(slashed.substring(at + 1));
          if (Files.isRegularFile(moved)) {
            return moved;
          }
        }
      }
      return file;
    } catch (InvalidPathException e) {
      throw new InputException(
          index, "lists the unusable file name " + Numbers.quote(reference), e);
    }
  }

  /** Refuses a listed file that is missing or is an index. */
  public static void requireListed(Path index, Path file) {
    if (isIndex(file)) {
      throw new InputException(
          index,
          "lists the index " + file.getFileName() + "; an index cannot include itself or another");
    }
    if (!Files.exists(file)) {
      throw InputException.incomplete(
          file, "is listed in " + index.getFileName() + " but does not exist");
    }
  }
}
