%% Stands in for epmd: node n4711 listens on port 4711.
-module(port_in_name).

-export([start_link/0, register_node/3, listen_port_please/2, port_please/2, names/1]).

start_link() -> ignore.

register_node(_Name, _Port, _Family) -> {ok, 1}.

listen_port_please(Name, _Host) -> {ok, port(Name)}.

port_please(Name, _Ip) -> {port, port(Name), 6}.

names(_Host) -> {error, address}.

port(Name) when is_atom(Name) -> port(atom_to_list(Name));
port("n" ++ Digits) -> list_to_integer(Digits).
