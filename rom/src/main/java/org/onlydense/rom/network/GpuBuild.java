package org.onlydense.rom.network;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.jspecify.annotations.Nullable;

/** What TensorFlow's GPU build needs, as far as that can be told without loading it. */
final class GpuBuild {
  private static final long UNPACKED_BYTES = 1_252_000_000L;

  private GpuBuild() {}

  /** Returns why the cards of this machine will not do, if so. */
  static Optional<String> cardFault(List<Card> cards, @Nullable String visible) {
    if (visible != null && !visible.matches("(?s)\\s*(\\d|GPU-|MIG-).*")) {
      return Optional.of("%s is '%s', which allows no GPU".formatted(GpuSettings.VISIBLE, visible));
    }
    // A container may have the driver's library without its tools.
    if (cards.isEmpty() && !hasDriver()) {
      return Optional.of("TensorFlow's GPU build finds no GPU: no NVIDIA driver is running");
    }
    return Card.choose(cards, visible).flatMap(Card::fault);
  }

  private static boolean hasDriver() {
    try {
      NativeLibrary.getInstance("libcuda.so.1");
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }

  /**
   * Unpacks the library that the main one links to. JavaCPP tries the main one first, and when that
   * fails for want of this, it takes the CPU build's without a word.
   */
  static void unpackFramework() {
    try {
      Loader.cacheResource(
          GpuBuild.class,
          "/org/tensorflow/internal/c_api/"
              + Loader.Detector.getPlatform()
              + "-gpu/libtensorflow_framework.so.2");
    } catch (IOException e) {
      throw new LinkageError("it cannot be unpacked", e);
    }
  }

  /** Returns why the build cannot be unpacked into the native cache, if so. */
  static Optional<String> roomFault(Path cache) {
    String build = Loader.Detector.getPlatform() + "-gpu";
    try (Stream<Path> unpacked =
        Files.find(
            cache,
            Integer.MAX_VALUE,
            (file, about) ->
                about.isRegularFile() && cache.relativize(file).toString().contains(build))) {
      long there = unpacked.mapToLong(file -> file.toFile().length()).sum();
      return roomFault(cache, there, Files.getFileStore(cache).getUsableSpace());
    } catch (IOException | UncheckedIOException e) {
      // Unpacking will tell.
      return Optional.empty();
    }
  }

  static Optional<String> roomFault(Path cache, long unpacked, long free) {
    return unpacked + free >= UNPACKED_BYTES
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "TensorFlow's GPU build unpacks %.1f GB, and %s has %.1f GB free; name another folder with ONLYDENSE_JAVA_OPTS=-Dorg.bytedeco.javacpp.cachedir=FOLDER",
                UNPACKED_BYTES / 1e9,
                cache,
                Math.floor(free / 1e8) / 10));
  }
}
