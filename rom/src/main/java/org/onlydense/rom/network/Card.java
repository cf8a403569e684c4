package org.onlydense.rom.network;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An NVIDIA card, as the driver's {@code nvidia-smi} lists it. Asking CUDA would fix the cards that
 * this process sees, before one is chosen.
 *
 * @param index its place in the order of the PCI bus
 * @param capability its compute capability, or NaN if the driver is too old to say
 * @param driver the driver's major version
 */
record Card(int index, String uuid, int driver, double capability, String name) {
  /** The compute capabilities that TensorFlow's GPU build has kernels for. */
  private static final double OLDEST = 6.0;

  private static final double NEWEST = 9.0;

  /** The first driver for CUDA 12. */
  private static final int OLDEST_DRIVER = 525;

  private static final int PATIENCE_SECONDS = 20;
  private static final Pattern LINE =
      Pattern.compile("(\\d{1,4}), (\\S+), (\\d{1,6})[\\d.]*, (?:(\\d+\\.\\d+), )?(.+)");

  /** Returns the machine's cards; none if {@code nvidia-smi} is missing or fails. */
  static List<Card> all() {
    List<Card> cards = query("index,uuid,driver_version,compute_cap,name");
    return cards.isEmpty() ? query("index,uuid,driver_version,name") : cards;
  }

  private static List<Card> query(String columns) {
    try {
      Process process =
          new ProcessBuilder("nvidia-smi", "--query-gpu=" + columns, "--format=csv,noheader")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        return process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)
            ? parse(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
            : List.of();
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException e) {
      return List.of();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return List.of();
    }
  }

  static List<Card> parse(String listing) {
    return listing.lines().map(LINE::matcher).filter(Matcher::matches).map(Card::of).toList();
  }

  private static Card of(Matcher line) {
    return new Card(
        Integer.parseInt(line.group(1)),
        line.group(2),
        Integer.parseInt(line.group(3)),
        line.group(4) == null ? Double.NaN : Double.parseDouble(line.group(4)),
        line.group(5));
  }

  /**
   * Returns the card that a fit would use: the first allowed one that suits, or else the first
   * allowed one. There is none if only CUDA can tell what is meant, as for a part of a card.
   *
   * @param visible the user's CUDA_VISIBLE_DEVICES
   */
  static Optional<Card> choose(List<Card> cards, @Nullable String visible) {
    List<Card> allowed =
        visible == null
            ? cards
            : Pattern.compile(",")
                .splitAsStream(visible)
                .flatMap(entry -> cards.stream().filter(card -> card.isNamed(entry.strip())))
                .toList();
    return allowed.stream()
        .filter(card -> card.fault().isEmpty())
        .findFirst()
        .or(() -> allowed.stream().findFirst());
  }

  private boolean isNamed(String entry) {
    return entry.equals(Integer.toString(index))
        || (entry.startsWith("GPU-") && uuid.startsWith(entry));
  }

  /** Returns why TensorFlow's GPU build cannot use this card, if so. */
  Optional<String> fault() {
    if (driver < OLDEST_DRIVER) {
      return Optional.of(
          "the NVIDIA driver has version " + driver + ", and CUDA 12 needs " + OLDEST_DRIVER);
    }
    return capability < OLDEST || capability > NEWEST
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the %s has compute capability %.1f, and TensorFlow's GPU build covers %.1f to %.1f",
                name,
                capability,
                OLDEST,
                NEWEST))
        : Optional.empty();
  }

  String describe() {
    String known = Double.isNaN(capability) ? "" : "compute capability " + capability + ", ";
    return name + " (" + known + "driver " + driver + ")";
  }
}
