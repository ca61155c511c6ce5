package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Mutable holders of text. */
@Mockup(
        value = {
            "java.util.{zip.ZipEntry,jar.JarEntry,jar.Attributes$Name,logging.LogRecord,Locale$Builder}",
            "java.time.format.DateTimeFormatterBuilder",
            "java.net.HttpCookie",
            "javax.naming.{Name,CompositeName,Reference,NameClassPair,Binding,ldap.LdapName}",
            "javax.naming.directory.{Attribute,Attributes,BasicAttribute,BasicAttributes,SearchResult}",
            "org.xml.sax.helpers.AttributesImpl"
        },
        rest = Rest.ABSORBING)
public class AbsorbingMockup {}
