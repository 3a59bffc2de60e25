%% @private
%% A copy of the NIF library, for escripts: their tools pack every module, but not
%% every tool can pack priv/. The build fills this module in; see after_compile.escript.
-module(rand_nif_embedded).

-export([md5/0, compressed/0]).

-spec md5() -> binary().
md5() -> <<>>.

-spec compressed() -> binary().
compressed() -> <<>>.
