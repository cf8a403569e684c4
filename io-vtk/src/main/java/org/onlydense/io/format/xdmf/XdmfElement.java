package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Numbers;

/**
 * An element with its includes and references resolved. It may have many parents.
 *
 * @param file the one that it stands in, from which its paths start
 * @param attributes by their names in lower case
 */
record XdmfElement(
    Path file,
    String name,
    Map<String, String> attributes,
    String text,
    List<XdmfElement> children) {
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** Returns an attribute in lower case. XDMF 2 also calls one such as GridType just Type. */
  String kind(String attribute, String fallback) {
    String typed =
        attribute.endsWith("type") && !attribute.equals("collectiontype")
            ? attributes.getOrDefault("type", fallback)
            : fallback;
    return attributes.getOrDefault(attribute, typed).strip().toLowerCase(Locale.ROOT);
  }

  String label() {
    return attributes.getOrDefault("name", "");
  }

  List<XdmfElement> all(String child) {
    return children.stream().filter(other -> other.name.equalsIgnoreCase(child)).toList();
  }

  Optional<XdmfElement> first(String child) {
    return all(child).stream().findFirst();
  }

  XdmfElement required(String child) {
    return first(child).orElseThrow(() -> error("has no <" + child + ">"));
  }

  /** Parses a list of numbers from this element's text or attributes. */
  double[] numbers(String list) {
    try {
      return list.isBlank()
          ? new double[0]
          : SPACE.splitAsStream(list.strip()).mapToDouble(Numbers::parse).toArray();
    } catch (NumberFormatException e) {
      throw error(
          "has " + Numbers.quote(String.valueOf(e.getMessage())) + " where a number belongs");
    }
  }

  String tag() {
    return "<" + name + (label().isEmpty() ? "" : " " + Numbers.quote(label())) + ">";
  }

  InputException error(String cause) {
    return new InputException(file, tag() + " " + cause);
  }
}
