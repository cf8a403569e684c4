package org.onlydense.io.format.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlydense.io.format.Cursor;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;

/**
 * Reads the tags of a VTK XML file and leaves the data in place. A general XML parser cannot serve:
 * appended data is not XML, and arrays are decoded later from their byte offsets. Document types,
 * and so entities, are refused.
 */
public final class XmlParser {
  private static final Pattern REFERENCE = Pattern.compile("&(#?\\w{1,32});");
  private static final Map<String, String> ENTITIES =
      Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "apos", "'");
  private static final int BYTES_PER_ELEMENT = 1000;
  private static final int BYTES_PER_ATTRIBUTE = 200;

  private final Source source;
  private final Cursor cursor;
  private final StringBuilder comments = new StringBuilder();

  private long elements;
  private long heapBytes;

  /**
   * A parsed file.
   *
   * @param appended the offset of its appended data, or -1
   * @param hasTrailer whether text follows the end of its root
   */
  public record Document(
      Source source, XmlElement root, long appended, String comments, boolean hasTrailer) {}

  private XmlParser(Cursor cursor) {
    this.source = cursor.source();
    this.cursor = cursor;
  }

  public static Document parse(Source source) {
    return parse(source, "");
  }

  /** Parses up to the first element with the name {@code stop}. */
  static Document parse(Source source, String stop) {
    try (Cursor cursor = source.open()) {
      return new XmlParser(cursor).document(stop);
    }
  }

  private Document document(String stop) {
    if (cursor.skipSpace() != '<') {
      throw source.error("is not a VTK XML file");
    }
    Deque<XmlElement> open = new ArrayDeque<>();
    XmlElement root = null;
    while (cursor.find('<')) {
      long start = cursor.position();
      String tag = tag();
      if (tag.startsWith("!") || tag.startsWith("?")) {
        continue;
      }
      if (tag.startsWith("/")) {
        XmlElement closed = open.poll();
        if (closed == null || !closed.name().equals(localName(tag.substring(1).strip()))) {
          throw source.error(
              "is not well-formed XML: unexpected " + Numbers.quote("<" + tag + ">"));
        }
        closed.textEnd = start;
      } else {
        XmlElement element = element(tag);
        if (root == null) {
          root = checkRoot(element);
        } else {
          open.element().children.add(element);
        }
        if (element.name().equals(stop)) {
          return new Document(source, root, -1, comments.toString(), false);
        }
        if (tag.endsWith("/")
            && element.name().equals("DataArray")
            && cursor.skipSpace() != '<'
            && cursor.find('<')) {
          // VTK's reader takes the values after the tag, whether or not the tag closed itself.
          element.loose = true;
          element.textEnd = cursor.position();
        }
        if (!tag.endsWith("/")) {
          open.push(element);
          element.numeric = "+-.0123456789".indexOf(cursor.skipSpace()) >= 0;
          Limits.count(source.path(), open.size(), Limits.NESTING, "levels of XML elements");
          if (element.name().equals("AppendedData") && cursor.skipSpace() == '_') {
            return new Document(source, root, cursor.position() + 1, comments.toString(), false);
          }
        }
      }
      if (root != null && open.isEmpty()) {
        if (hasSecondRoot()) {
          throw source.error("has more elements after </VTKFile>");
        }
        return new Document(source, root, -1, comments.toString(), cursor.peek() >= 0);
      }
    }
    throw source.cutOff();
  }

  private boolean hasSecondRoot() {
    while (cursor.skipSpace() == '<') {
      if (Character.isLetter(tag().charAt(0))) {
        return true;
      }
    }
    return false;
  }

  private XmlElement checkRoot(XmlElement element) {
    if (!element.name().equals("VTKFile")) {
      throw source.error("is not a VTK XML file: its root is " + Numbers.quote(element.name()));
    }
    return element;
  }

  /** Steps over a comment or nested element in an array's text; false at the end of the text. */
  static boolean skipInsideText(Cursor cursor) {
    long start = cursor.position();
    var parser = new XmlParser(cursor);
    int depth = 0;
    while (cursor.find('<')) {
      String tag = parser.tag();
      if (tag.startsWith("/")) {
        depth--;
      } else if (!tag.startsWith("!") && !tag.startsWith("?") && !tag.endsWith("/")) {
        depth++;
      }
      if (depth == 0) {
        return true;
      }
      if (depth < 0) {
        break;
      }
    }
    cursor.seek(start);
    return false;
  }

  /** Takes a tag and returns what is between its angle brackets. */
  private String tag() {
    cursor.take();
    var raw = new StringBuilder();
    int quote = 0;
    boolean comment = false;
    for (int c = cursor.take(); ; c = cursor.take()) {
      if (c < 0) {
        throw source.cutOff();
      }
      if (c == '>' && (comment ? raw.indexOf("--", raw.length() - 2) > 0 : quote == 0)) {
        break;
      }
      if (c == '"' || c == '\'') {
        quote = quote == 0 ? c : quote == c ? 0 : quote;
      }
      raw.append((char) c);
      if (raw.length() == 3 && raw.charAt(0) == '!') {
        comment = raw.indexOf("!--") == 0;
        if (!comment) {
          throw source.error("has a DOCTYPE, entity or CDATA section, which VTK files never need");
        }
      }
      if (raw.length() > Limits.TAG_BYTES) {
        throw source.error("has a tag of over " + Limits.TAG_BYTES + " bytes");
      }
    }
    // Only a time is taken from a comment, so its other letters do not matter.
    String tag =
        comment
            ? raw.toString()
            : Source.decode(source.path(), raw.toString().getBytes(ISO_8859_1));
    if (tag.isEmpty()) {
      throw source.error("is not well-formed XML: it has an empty tag");
    }
    if (comment && comments.length() < 4096) {
      comments.append(tag).append('\n');
    }
    return tag;
  }

  private XmlElement element(String tag) {
    String body = tag.endsWith("/") ? tag.substring(0, tag.length() - 1) : tag;
    int at = 0;
    while (at < body.length() && body.charAt(at) > ' ') {
      at++;
    }
    String name = localName(body.substring(0, at));
    Map<String, String> attributes = new HashMap<>();
    for (int equals = body.indexOf('=', at); equals >= 0; equals = body.indexOf('=', at)) {
      int open = equals + 1;
      while (open < body.length() && body.charAt(open) <= ' ') {
        open++;
      }
      char quote = open < body.length() ? body.charAt(open) : ' ';
      int close = quote == '"' || quote == '\'' ? body.indexOf(quote, open + 1) : -1;
      String key = body.substring(at, equals).strip().toLowerCase(Locale.ROOT);
      if (close < 0
          || !key.chars().allMatch(c -> Character.isLetterOrDigit(c) || "_:.-".indexOf(c) >= 0)) {
        throw source.error("is not well-formed XML: bad attribute in " + Numbers.quote("<" + tag));
      }
      attributes.put(key, unescape(body.substring(open + 1, close)));
      at = close + 1;
    }
    elements++;
    heapBytes +=
        Math.max(BYTES_PER_ELEMENT, BYTES_PER_ATTRIBUTE * attributes.size() + 2 * tag.length());
    Limits.memory(source.path(), "its XML, after only " + elements + " elements,", heapBytes);
    var element = new XmlElement(source, name, attributes);
    element.textStart = cursor.position();
    element.textEnd = cursor.position();
    return element;
  }

  private static String localName(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  private String unescape(String value) {
    return value.indexOf('&') < 0
        ? value
        : REFERENCE
            .matcher(value)
            .replaceAll(found -> Matcher.quoteReplacement(resolve(found.group(1))));
  }

  private String resolve(String reference) {
    String known = ENTITIES.get(reference);
    if (known != null) {
      return known;
    }
    if (reference.matches("#(\\d{1,6}|x\\p{XDigit}{1,5})")) {
      boolean hex = reference.charAt(1) == 'x';
      return Character.toString(Integer.parseInt(reference.substring(hex ? 2 : 1), hex ? 16 : 10));
    }
    throw source.error("uses the XML entity &" + reference + ";, and entities are not read");
  }
}
