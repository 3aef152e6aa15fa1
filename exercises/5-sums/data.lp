item(tent,4; stove,2; rope,2; map,1).
capacity(6).
