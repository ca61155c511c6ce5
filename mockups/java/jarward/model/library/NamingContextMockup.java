package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Events;
import java.util.Hashtable;

/** What a directory answers is no input. Its environment chooses the server, and the class that talks to it. */
@Mockup(
        value = {
            "javax.naming.{Context,InitialContext}",
            "javax.naming.directory.{DirContext,InitialDirContext}",
            "javax.naming.ldap.{LdapContext,InitialLdapContext}"
        },
        rest = Rest.INERT)
public class NamingContextMockup {
    public NamingContextMockup(Hashtable<?, ?> environment) {
        if (environment != null) {
            Events.namingProvider(environment.get("java.naming.provider.url"));
            Events.namingProvider(environment.get("java.naming.factory.initial"));
        }
    }

    public NamingContextMockup(Hashtable<?, ?> environment, Object controls) {
        this(environment);
    }
}
