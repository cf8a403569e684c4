package org.onlydense.plugin.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.FileStamp;
import org.onlydense.workflow.output.InputFiles;

/**
 * Remembers finished jobs, with a file each, so that shards on many nodes share nothing but a
 * folder. A job counts as finished while its words and inputs are the same and its output is there.
 *
 * @param directory where relative paths in jobs start
 */
public record Ledger(Path folder, Path directory) {
  private static final String END = "end";

  /**
   * Returns a digest of the sizes and dates of the files that a job names, and of all that they
   * list.
   */
  public String inputs(BatchJob job) {
    return digest(
        paths(job, false).stream()
            .flatMap(input -> InputFiles.of(input.toString()).stream())
            .map(file -> file.getFileName() + " " + FileStamp.of(file))
            .collect(Collectors.joining("\n")));
  }

  public boolean isFinished(BatchJob job, String inputs) throws IOException {
    if (!Files.isRegularFile(entry(job))) {
      return false;
    }
    List<String> lines = new String(Files.readAllBytes(entry(job)), UTF_8).lines().toList();
    return lines.size() >= 2
        && lines.get(0).equals(inputs)
        && lines.get(lines.size() - 1).equals(END)
        && outputs(job).containsAll(lines.subList(1, lines.size() - 1));
  }

  public void forget(BatchJob job) throws IOException {
    Files.deleteIfExists(entry(job));
  }

  /** The last line shows that the entry is whole, whenever its writer was killed. */
  public void record(BatchJob job, String inputs) throws IOException {
    Files.createDirectories(folder);
    List<String> lines = new ArrayList<>(List.of(inputs));
    lines.addAll(outputs(job));
    lines.add(END);
    Files.write(entry(job), lines);
  }

  /** Keeps the frames that a job left out, for the summaries of later batches that skip it. */
  public void keep(BatchJob job, List<String> lines) throws IOException {
    Files.write(Files.createDirectories(folder).resolve(entry(job).getFileName() + ".left"), lines);
  }

  public List<String> kept(BatchJob job) throws IOException {
    Path file = folder.resolve(entry(job).getFileName() + ".left");
    return Files.exists(file) ? Files.readAllLines(file) : List.of();
  }

  private Path entry(BatchJob job) {
    return folder.resolve(digest(String.join("\0", job.words())));
  }

  /**
   * Returns digests of an output file's size and date, or of the names in a folder, which jobs may
   * share.
   */
  private Set<String> outputs(BatchJob job) {
    return paths(job, true).stream()
        .flatMap(
            out ->
                Files.isRegularFile(out)
                    ? Stream.of(FileStamp.of(out).toString())
                    : Stream.ofNullable(out.toFile().list()).flatMap(Stream::of))
        .filter(name -> !name.startsWith("."))
        .map(Ledger::digest)
        .collect(Collectors.toSet());
  }

  /** Returns the words that may be paths: the value of --out, or all the others. */
  private List<Path> paths(BatchJob job, boolean output) {
    List<String> words = job.words();
    return IntStream.range(1, words.size())
        .filter(
            i -> output == (words.get(i - 1).equals("--out") || words.get(i).startsWith("--out=")))
        .mapToObj(i -> words.get(i).replaceFirst("^--[\\w-]+=?", ""))
        .filter(value -> !value.isEmpty())
        .flatMap(this::resolved)
        .toList();
  }

  private Stream<Path> resolved(String value) {
    try {
      return Stream.of(directory.resolve(value));
    } catch (InvalidPathException e) {
      // It is no path, or the job itself will say what is wrong with it.
      return Stream.empty();
    }
  }

  private static String digest(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, 12);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
