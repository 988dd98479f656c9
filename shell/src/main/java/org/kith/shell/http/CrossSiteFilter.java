package org.kith.shell.http;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * Refuses cross-site requests and DNS rebinding. A browser sends any page's requests to loopback, and lets the page read the answers once its host name resolves there.
 */
final class CrossSiteFilter extends HttpFilter {
    private static final long serialVersionUID = 1L;
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    /** With these Fuseki would let a link choose the answer's media type, or put a script or a style sheet into it. */
    private static final Pattern DECORATION = Pattern.compile("callback|force-accept|stylesheet");

    private final boolean loopback;

    CrossSiteFilter(boolean loopback) {
        this.loopback = loopback;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Content-Security-Policy", "default-src 'none'; sandbox");
        String host = String.valueOf(request.getHeader("Host"));
        String origin = request.getHeader("Origin");
        if (loopback && !LOOPBACK.matcher(host).matches()) {
            refuse(response, 403, "this endpoint is on loopback; address it as 127.0.0.1 or localhost");
        } else if ((origin != null && !origin.equalsIgnoreCase("http://" + host)) || isEmbedded(request)) {
            refuse(response, 403, "requests from other sites' pages are refused");
        } else if (request.getParameterMap().keySet().stream().anyMatch(DECORATION.asMatchPredicate())) {
            refuse(response, 400, "callback, force-accept and stylesheet are not supported; use the Accept header");
        } else {
            chain.doFilter(new FormatAliases(request), response);
        }
    }

    /** Images, scripts and links send no Origin. */
    private static boolean isEmbedded(HttpServletRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        return site != null && !site.equals("none") && !site.equals("same-origin");
    }

    private static void refuse(HttpServletResponse response, int status, String why) throws IOException {
        response.setStatus(status);
        response.setContentType("text/plain;charset=utf-8");
        response.getWriter().println(why);
    }
}
