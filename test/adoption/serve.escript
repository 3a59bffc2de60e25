#!/usr/bin/env escript
%% serve.escript DIR KEY: writes a private key, prints a port, and serves the directory
%% there, on loopback, until its input closes.
main([Dir, KeyFile]) ->
    Key = public_key:generate_key({rsa, 2048, 65537}),
    ok = file:write_file(
        KeyFile, public_key:pem_encode([public_key:pem_entry_encode('RSAPrivateKey', Key)])
    ),
    {ok, _} = application:ensure_all_started(inets),
    Root = filename:absname(Dir),
    {ok, Server} = inets:start(httpd, [
        {port, 0},
        {bind_address, {127, 0, 0, 1}},
        {server_name, "localhost"},
        {server_root, Root},
        {document_root, Root},
        {modules, [mod_alias, mod_get]}
    ]),
    io:format("~b~n", [proplists:get_value(port, httpd:info(Server))]),
    io:get_line("").
